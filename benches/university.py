"""Endless university data after the Lehigh University Benchmark (Guo, Pan and Heflin, 2005)."""

import itertools
import random
from collections.abc import Iterator

# Three terms as N-Triples spells them.
Triple = tuple[str, str, str]

NAMESPACE = "http://swat.cse.lehigh.edu/onto/univ-bench.owl#"
TYPE = "<http://www.w3.org/1999/02/22-rdf-syntax-ns#type>"

SUBCLASSES = {
    "Person": "Employee Student TeachingAssistant ResearchAssistant Director",
    "Employee": "Faculty AdministrativeStaff",
    "Faculty": "Professor Lecturer PostDoc",
    "Professor": "FullProfessor AssociateProfessor AssistantProfessor VisitingProfessor Chair Dean",
    "Student": "UndergraduateStudent GraduateStudent",
    "Organization": "University Department ResearchGroup College Institute Program",
    "Work": "Course Research",
    "Course": "GraduateCourse",
    "Publication": "Article Book Manual Software Thesis",
    "Article": "JournalArticle ConferencePaper TechnicalReport",
}
SUBPROPERTIES = {
    "degreeFrom": "undergraduateDegreeFrom mastersDegreeFrom doctoralDegreeFrom",
    "memberOf": "worksFor",
    "worksFor": "headOf",
}
DOMAINS = {
    "Person": "advisor degreeFrom memberOf emailAddress telephone researchInterest",
    "Publication": "publicationAuthor",
    "Organization": "subOrganizationOf",
    "Student": "takesCourse",
    "Faculty": "teacherOf",
    "TeachingAssistant": "teachingAssistantOf",
}
RANGES = {
    "Professor": "advisor",
    "University": "degreeFrom",
    "Organization": "memberOf subOrganizationOf",
    "Person": "publicationAuthor",
    "Course": "takesCourse teacherOf teachingAssistantOf",
}
FACULTY = {"FullProfessor": 8, "AssociateProfessor": 12, "AssistantProfessor": 10, "Lecturer": 6}
PAPERS = ("JournalArticle", "ConferencePaper", "TechnicalReport", "Book", "Publication")


def ub(name: str) -> str:
    return f"<{NAMESPACE}{name}>"


def schema() -> Iterator[Triple]:
    tables = {
        "subClassOf": SUBCLASSES,
        "subPropertyOf": SUBPROPERTIES,
        "domain": DOMAINS,
        "range": RANGES,
    }
    for predicate, table in tables.items():
        for above, names in table.items():
            for name in names.split():
                yield ub(name), f"<http://www.w3.org/2000/01/rdf-schema#{predicate}>", ub(above)


def university(number: int) -> str:
    return f"<http://www.University{number}.edu>"


class Department:
    def __init__(self, dice: random.Random, number: int) -> None:
        self.dice = dice
        self.host = f"Department{number % 20}.University{number // 20}.edu"
        self.iri = f"<http://www.{self.host}>"
        self.triples = [
            (self.iri, TYPE, ub("Department")),
            (self.iri, ub("subOrganizationOf"), university(number // 20)),
        ]
        self.courses: dict[str, list[str]] = {"Course": [], "GraduateCourse": []}
        faculty = [self.teacher(kind, n) for kind, count in FACULTY.items() for n in range(count)]
        for kind, courses, each in (
            ("UndergraduateStudent", "Course", 9),
            ("GraduateStudent", "GraduateCourse", 3),
        ):
            for n in range(each * len(faculty)):
                self.student(kind, n, self.courses[courses], faculty)

    def say(self, subject: str, name: str, *objects: str) -> None:
        self.triples += [(subject, ub(name), value) for value in objects]

    def thing(self, kind: str, name: str, path: str = "") -> str:
        iri = f"<http://www.{self.host}/{path}{name}>"
        self.triples.append((iri, TYPE, ub(kind)))
        self.say(iri, "name", f'"{name}"')
        return iri

    def person(self, kind: str, number: int, membership: str) -> str:
        iri = self.thing(kind, f"{kind}{number}")
        self.say(iri, "emailAddress", f'"{kind}{number}@{self.host}"')
        if self.dice.random() < 0.3:
            self.say(iri, "telephone", f'"555-{self.dice.randrange(10_000):04}"')
        self.say(iri, membership, self.iri)
        return iri

    def teacher(self, kind: str, number: int) -> str:
        iri = self.person(kind, number, "worksFor" if self.courses["Course"] else "headOf")
        self.say(iri, "researchInterest", f'"Research{self.dice.randrange(30)}"')
        for degree in SUBPROPERTIES["degreeFrom"].split():
            self.say(iri, degree, university(self.dice.randrange(1000)))
        for level, courses in self.courses.items():
            for _ in range(self.dice.randint(1, 2)):
                courses.append(self.thing(level, f"{level}{len(courses)}"))
                self.say(iri, "teacherOf", courses[-1])
        for n in range(self.dice.randint(5, 15)):
            paper = self.thing(self.dice.choice(PAPERS), f"Publication{n}", f"{kind}{number}/")
            self.say(paper, "publicationAuthor", iri)
        return iri

    def student(self, kind: str, number: int, courses: list[str], faculty: list[str]) -> None:
        iri = self.person(kind, number, "memberOf")
        self.say(iri, "takesCourse", *self.dice.sample(courses, self.dice.randint(3, 5)))
        if kind == "GraduateStudent" or self.dice.random() < 0.2:
            self.say(iri, "advisor", self.dice.choice(faculty[:30]))
        if kind == "GraduateStudent":
            self.say(iri, "undergraduateDegreeFrom", university(self.dice.randrange(1000)))
            if self.dice.random() < 0.25:
                self.say(iri, "teachingAssistantOf", self.dice.choice(self.courses["Course"]))


def triples(count: int) -> Iterator[Triple]:
    """Exactly `count` distinct triples, the schema first."""
    dice = random.Random(1)
    data = (triple for number in itertools.count() for triple in Department(dice, number).triples)
    return itertools.islice(itertools.chain(schema(), data), count)
