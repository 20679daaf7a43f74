; An echo by interrupt. The main program masks interrupts for too long, once, and the handler never looks at OERR.
        include pic18/plain.inc

        cblock  0
        inner, outer
        endc

        org     0
        bra     main

        org     0x08
on_receive:
        movff   RCREG, TXREG
        ifdef   FIXED
        btfsc   RCSTA, OERR
        bcf     RCSTA, CREN
        bsf     RCSTA, CREN
        endif
        retfie  FAST

main:
        clrf    inner
        clrf    outer
        rcall   serial_init
        bsf     PIE1, RCIE
        bsf     INTCON, PEIE
        rcall   pause
        bsf     INTCON, GIE
work:
        rcall   pause
        bra     work

        include pic18/pause.inc
        include pic18/serial.inc
        end
