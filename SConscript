from rsf.proj import *

DIRECTORIES = ["hw_hradon", "hw_pradon", "paper_logpolar"]

SConscript(dirs=DIRECTORIES, name="SConstruct")
