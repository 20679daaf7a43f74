        .area   CODE (ABS,CODE)
        .org    0
start:
        .include "mcs51_serial.inc"
        .if     FIXED
        setb    tr1
        .endif
        mov     sbuf,#0x21
wait:   jnb     ti,wait
done:   sjmp    done
