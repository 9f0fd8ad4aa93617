from devtools.corpus.cli import main

if __name__ == "__main__":
    main(prog_name="python -m devtools.corpus")
