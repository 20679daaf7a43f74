; Waits for 39 ms at 20 MHz. The program gives it two bytes, `inner` and `outer`, and clears them once.

pause:
        decfsz  inner, F
        bra     pause
        decfsz  outer, F
        bra     pause
        return
