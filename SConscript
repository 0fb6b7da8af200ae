from rsf.proj import *

DIRECTORIES = ["hw_hradon", "hw_pradon"]

SConscript(dirs=DIRECTORIES, name="SConstruct")
