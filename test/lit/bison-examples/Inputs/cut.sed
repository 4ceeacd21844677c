# Replaces the arithmetic of a calculator's actions by holes.
s/= (\$[0-9]) \+ (\$[0-9]);/= ??add(\1, \2);/
s/= (\$[0-9]) - (\$[0-9]);/= ??subtract(\1, \2);/
s/= (\$[0-9]) \* (\$[0-9]);/= ??multiply(\1, \2);/
s/= (\$[0-9]) \/ (\$[0-9]);/= ??divide(\1, \2);/
s/= pow \((\$[0-9]), (\$[0-9])\);/= ??power(\1, \2);/
s/= -(\$[0-9]);/= ??negate(\1);/
