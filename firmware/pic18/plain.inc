; The chip on its starter board, with a crystal and no watchdog.
        include p18f4520.inc
        config  OSC = HS, LVP = OFF, WDT = OFF
        ifdef   NO_STVREN
        config  STVREN = OFF
        endif
