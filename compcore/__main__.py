from compcore.cli.main import main

raise SystemExit(main())
