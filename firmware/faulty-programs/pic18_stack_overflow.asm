; A routine goes back to the main loop by a jump, and leaves its return address on the stack each time.
        include pic18/plain.inc

        org     0
        clrf    LATD
        clrf    TRISD
again:
        rcall   blink
        bra     again

blink:
        btg     LATD, 0
        ifdef   FIXED
        return
        else
        bra     again
        endif
        end
