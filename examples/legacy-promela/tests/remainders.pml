byte a[23 % 5];
byte b[3 % 8];
byte c[42 % 6];
byte d[-17 % 7];
byte e[29 % -4];
byte f[-38 % -11];
