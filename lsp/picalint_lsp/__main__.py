from picalint_lsp.main import main

if __name__ == "__main__":
    main()
