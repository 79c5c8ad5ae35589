from eliminant.cli import main

main()
