from wakeplan.cli import main

main()
