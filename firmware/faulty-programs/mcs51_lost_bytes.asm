; Shows each received byte on port 1.
        .area   CODE (ABS,CODE)
        .org    0
start:
        .include "mcs51_serial.inc"
        setb    tr1
wait:   jnb     ri,wait
        mov     p1,sbuf
        .if     FIXED
        clr     ri
        .endif
        sjmp    wait
