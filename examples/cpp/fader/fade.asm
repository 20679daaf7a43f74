; sdas8051 -o fade.asm && sdld -i fade.ihx fade.rel && mv fade.ihx fade.hex
        .area   CODE (ABS)
        .org    0
        mov     dptr,#0x8000    ; the fader
        mov     a,#200
        movx    @dptr,a
wait:   movx    a,@dptr
        cjne    a,#200,wait
        clr     P1.0            ; DONE
        sjmp    .
