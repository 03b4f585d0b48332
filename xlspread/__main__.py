from xlspread.cli import main

main()
