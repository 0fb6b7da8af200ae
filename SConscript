from rsf.proj import *

DIRECTORIES = ["hw_hradon", "hw_pradon", "paper_logpolar", "paper_amo"]

SConscript(dirs=DIRECTORIES, name="SConstruct")
