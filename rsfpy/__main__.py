from rsfpy.runner.cli import main

main()
