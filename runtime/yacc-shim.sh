#!/bin/sh
# Stands in for yacc, as SHIMS/bin/yacc, in a project's own build: the system's may not be Bison.

exec "${0%/*/*}/real-bison" -y "$@"
