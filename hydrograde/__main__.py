from hydrograde.runtime.no_console import failure_in_a_window

with failure_in_a_window():
    from hydrograde.cli import main  # A damaged installation fails here.

    main()
