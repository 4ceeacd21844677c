byte a[84 / 7];
byte b[3 / 8];
byte c[-17 / 5];
byte d[29 / -4];
byte e[-38 / -7];
