; Waits for RB0 to be high, but after reset that pin is an analog input.
        include pic18/plain.inc

        org     0
        ifdef   FIXED
        movlw   0x0F
        movwf   ADCON1
        endif
        bcf     INTCON2, RBPU
wait:
        btfss   PORTB, 0
        bra     wait
        bra     $
        end
