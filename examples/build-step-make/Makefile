YACC_FILL = yacc-fill

area: area.tab.c
	$(CC) $(CFLAGS) -o $@ $<

area.tab.c: area.filled.y
	bison -o $@ $<

# NAME.fill is as new as the last fill. A failed fill takes the stale grammar with it.
%.fill: %.y %.txt
	rm -f $@
	$(YACC_FILL) $< -e $*.txt --strict -o $@ || { rm -f $*.filled.y; exit 1; }

# NAME.filled.y is only as new as its last change, so an unchanged result recompiles nothing.
%.filled.y: %.fill
	@cmp -s $< $@ || cp $< $@

clean:
	rm -f area area.tab.c area.fill area.filled.y

.PHONY: clean
.PRECIOUS: %.fill
# Turns off make's own rule for .y files, which would give the holes to yacc.
.SUFFIXES:
