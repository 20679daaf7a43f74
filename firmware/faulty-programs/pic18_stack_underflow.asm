; The main program has no loop at its end, and falls into the routine below it.
        include pic18/plain.inc

        org     0
        clrf    LATD
        clrf    TRISD
        rcall   blink
        ifdef   FIXED
        bra     $
        endif

blink:
        btg     LATD, 0
leave:
        return
        end
