# The shell's arithmetic is C's.
read -r line
echo $(($line))
