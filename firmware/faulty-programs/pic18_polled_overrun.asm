; An echo that is busy for a while after it has turned the receiver on, and never looks at OERR.
        include pic18/plain.inc

        cblock  0
        inner, outer
        endc

        org     0
        clrf    inner
        clrf    outer
        rcall   serial_init
        rcall   pause
get_char:
        btfss   PIR1, RCIF
        bra     get_char
        movf    RCREG, W
        rcall   put_char
        ifdef   FIXED
        btfsc   RCSTA, OERR
        bcf     RCSTA, CREN
        bsf     RCSTA, CREN
        endif
        bra     get_char

        include pic18/pause.inc
        include pic18/serial.inc
        end
