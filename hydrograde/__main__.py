from hydrograde.cli import main

main()
