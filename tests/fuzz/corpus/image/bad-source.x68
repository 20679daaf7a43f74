start  MOVEQ #1,D0
       END start
