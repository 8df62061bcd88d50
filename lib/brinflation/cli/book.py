"""The commands that copy and build the book, and set its homework."""

from argparse import Namespace

from brinflation.errors import InputError


def copy(arguments: Namespace) -> int:
    from brinflation.publishing.copying import copy_book

    copy_book(arguments.folder, solutions=not arguments.no_solutions, chapters=arguments.chapters)
    print(f"Wrote the book to {arguments.folder}. Its README.md says where to start.")
    return 0


def homework(arguments: Namespace) -> int:
    from brinflation.homework.roster import read_class
    from brinflation.homework.writing import ASSIGNMENTS, write_homework

    names, folder = read_class(arguments.students, arguments.column), arguments.folder
    print("Check that these are your students:")
    for number, name in enumerate(names, 1):
        print(f"{number:4}  {name}")
    write_homework(names, folder, arguments.seed, arguments.chapter or list(ASSIGNMENTS))
    print(f"Give each student their own folder in {folder / 'students'}. There are {len(names)}.")
    print(f"Keep {folder / 'key.csv'}, {folder / 'solutions'} and the seed to yourself.")
    return 0


def build(arguments: Namespace) -> int:
    try:
        from brinflation.publishing.build import build

        if arguments.pdf:
            from brinflation.publishing.from_site.pdf import print_book
    except ModuleNotFoundError as error:
        extra = "pdf" if arguments.pdf else "book"
        raise InputError(f"{error.name} is missing. Reinstall with the [{extra}] extra.") from None
    page = build(arguments.folder, arguments.only)
    print(f"Open {(print_book(arguments.folder.resolve()) if arguments.pdf else page).as_uri()}")
    return 0
