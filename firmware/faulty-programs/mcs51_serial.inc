; 9600 baud from 11.0592 MHz, once timer 1 is started.
        mov     tmod,#0x20
        mov     th1,#-3
        mov     tl1,#-3
        mov     scon,#0x50
