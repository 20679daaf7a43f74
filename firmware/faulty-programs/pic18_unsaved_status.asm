; The handler counts ticks, which changes the flags, and returns without FAST.
        include pic18/plain.inc

        cblock  0
        ticks, count
        endc

        org     0
        bra     main

        org     0x08
on_tick:
        bcf     INTCON, TMR0IF
        incf    ticks, F
        ifdef   FIXED
        retfie  FAST
        else
        retfie
        endif

main:
        clrf    ticks
        clrf    count
        movlw   1 << TMR0ON | 1 << T08BIT | 2
        movwf   T0CON
        movlw   1 << GIE | 1 << TMR0IE
        movwf   INTCON
again:
        incf    count, F
decide:
        btfsc   STATUS, Z
        btg     LATD, 0
        bra     again
        end
