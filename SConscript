from rsf.proj import *

DIRECTORIES = ["hw_hradon"]

SConscript(dirs=DIRECTORIES, name="SConstruct")
