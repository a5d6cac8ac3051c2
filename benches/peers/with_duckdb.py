"""The mrdf closure in DuckDB: with_duckdb.py IN.nt OUT.nt [plain|text].

It validates nothing, and assumes that the data derives no schema. `plain` splits lines with the
CSV reader, which is DuckDB's best case and needs literals without spaces.
"""

import sys

import duckdb

TYPE = "'<http://www.w3.org/1999/02/22-rdf-syntax-ns#type>'"
SC, SP, DOMAIN, RANGE = (
    f"'<http://www.w3.org/2000/01/rdf-schema#{name}>'"
    for name in ("subClassOf", "subPropertyOf", "domain", "range")
)
RAW = "quote='', escape='', header=false"
READERS = {
    "plain": f"""SELECT s, p, o FROM read_csv($source, {RAW}, auto_detect=false, delim=' ',
        columns={{s: 'TEXT', p: 'TEXT', o: 'TEXT', dot: 'TEXT'}})""",
    "text": f"""SELECT split_part(line, ' ', 1) AS s, split_part(line, ' ', 2) AS p,
        line[len(s) + len(p) + 3:-3] AS o
        FROM read_csv($source, {RAW}, auto_detect=false, delim='\x01',
        columns={{line: 'TEXT'}})""",
}

source, target, reader = sys.argv[1:]
db = duckdb.connect(
    config={"threads": 2, "preserve_insertion_order": False, "autoinstall_known_extensions": False}
)
db.execute("SET enable_progress_bar = false")
db.execute(f"CREATE TABLE stated AS {READERS[reader]}", {"source": source})
for table, predicate in (("superclass", SC), ("superproperty", SP)):
    db.execute(f"CREATE TABLE {table}_edge AS SELECT s, o FROM stated WHERE p = {predicate}")
    db.execute(f"""CREATE TABLE {table} AS WITH RECURSIVE path(s, o) AS (
        FROM {table}_edge UNION
        SELECT path.s, edge.o FROM path JOIN {table}_edge edge ON edge.s = path.o) FROM path""")
db.execute(f"""CREATE TABLE signature AS
    WITH own AS (FROM stated WHERE p IN ({DOMAIN}, {RANGE}))
    FROM own UNION SELECT up.s, own.p, own.o FROM superproperty up JOIN own ON own.s = up.o""")
db.execute(f"""CREATE TABLE typing AS SELECT s, o FROM stated WHERE p = {TYPE}
    UNION SELECT t.s, g.o FROM stated t JOIN signature g ON g.s = t.p AND g.p = {DOMAIN}
    UNION SELECT t.o, g.o FROM stated t JOIN signature g ON g.s = t.p AND g.p = {RANGE}
        WHERE t.o NOT LIKE '"%'""")
db.execute(
    f"""COPY (SELECT *, '.' FROM (
    SELECT s, {SC}, o FROM superclass
    UNION ALL SELECT s, {SP}, o FROM superproperty
    UNION ALL SELECT s, {TYPE}, o FROM (FROM typing
        UNION SELECT t.s, up.o FROM typing t JOIN superclass up ON up.s = t.o)
    UNION ALL (FROM stated WHERE p NOT IN ({TYPE}, {SC}, {SP})
        UNION SELECT t.s, up.o, t.o FROM stated t JOIN superproperty up ON up.s = t.p)
    )) TO $target (FORMAT csv, DELIMITER ' ', QUOTE '', ESCAPE '', HEADER false)""",
    {"target": target},
)
