"""How results leave the program: pages, terminals and files. Users' text stays text in all of them."""
