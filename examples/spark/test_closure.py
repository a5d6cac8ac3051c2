"""Runs the job on a local cluster, against the plain closure.

It needs pyspark, Java, and `reason` on PATH.
"""

import gzip
import os
import re
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

import pyspark

SPARK_HOME = Path(pyspark.__file__).parent
ENVIRONMENT = {
    "SPARK_HOME": str(SPARK_HOME),
    "PYSPARK_PYTHON": sys.executable,
    "SPARK_LOCAL_IP": "127.0.0.1",
    "SPARK_SCALA_VERSION": "2.13",
}
NAMESPACES = {
    "rdf": "http://www.w3.org/1999/02/22-rdf-syntax-ns#",
    "rdfs": "http://www.w3.org/2000/01/rdf-schema#",
    "xsd": "http://www.w3.org/2001/XMLSchema#",
    "ex": "http://example.org/",
}


def ntriples(*statements):
    text = "".join(f"{statement} .\n" for statement in statements)
    return re.sub(
        r"\b(rdfs?|xsd|ex):(\w+)", lambda name: f"<{NAMESPACES[name[1]]}{name[2]}>", text
    ).encode()


class Job(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def submit(self, files, *options, inputs=()):
        for name, content in files.items():
            (self.folder / name).write_bytes(content)
        settings = [
            "--master",
            "local-cluster[2,1,1024]",
            "--conf",
            "spark.sql.files.maxPartitionBytes=100000",
            "--conf",
            "spark.ui.enabled=false",
        ]
        command = [
            SPARK_HOME / "bin" / "spark-submit",
            *settings,
            Path(__file__).resolve().with_name("closure.py"),
            *files,
            *inputs,
            "out",
            *options,
        ]
        return subprocess.run(
            command,
            cwd=self.folder,
            env={**os.environ, **ENVIRONMENT},
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
        )

    def test_gives_the_plain_closure(self):
        filler = [f'ex:x{n} ex:name "_:c {n}"' for n in range(3000)]
        files = {
            "a.nt": ntriples(
                "_:x rdf:type ex:A",
                "ex:A ex:kindOf _:c",
                "ex:v rdf:type xsd:byte",
                "ex:T rdf:type ex:Unit",
                *filler,
                "_:c ex:broader ex:B",
                "_:x ex:in ex:first",
                "ex:name rdfs:domain _:c",
                "ex:w ex:size ex:v",
                "ex:u rdf:type ex:T",
            ),
            "b.nt.gz": gzip.compress(
                ntriples(
                    "ex:broader rdfs:subPropertyOf rdfs:subClassOf",
                    "ex:kindOf ex:refines ex:broader",
                    "ex:refines rdfs:subPropertyOf rdfs:subPropertyOf",
                    "_:x ex:in ex:second",
                    "_:c rdfs:subClassOf ex:Other",
                    "ex:size rdfs:range xsd:positiveInteger",
                    "ex:Unit rdfs:subClassOf rdfs:Datatype",
                )
            ),
        }
        job = self.submit(files)
        self.assertEqual(job.returncode, 0, job.stdout)
        result = b"".join(part.read_bytes() for part in (self.folder / "out").glob("part-*"))
        plain = subprocess.check_output(["reason", "closure", *files], cwd=self.folder)
        self.assertEqual(
            *(
                sorted(re.sub(rb"(^| )_:\S+", b" _", line) for line in text.splitlines())
                for text in (result, plain)
            )
        )
        (self.folder / "plain.nt").write_bytes(plain)
        subprocess.run(
            ["reason", "diff", "-r", "simple", "-", "plain.nt"],
            input=result,
            cwd=self.folder,
            check=True,
        )

    def test_a_bad_line_fails_the_job_and_leaves_no_result(self):
        job = self.submit(
            {
                "a.nt": ntriples(*(f"ex:x{n} ex:p ex:y" for n in range(3000)))
                + b'<urn:a> <urn:p> "\xff" .\n'
            }
        )
        self.assertNotEqual(job.returncode, 0)
        self.assertIn("not valid in the file's encoding", job.stdout)
        self.assertEqual(list(self.folder.glob("out/[_p][Sa]*")), [])

    def test_equality_and_owl_are_refused(self):
        for regime in ("rdfcc", "owl-rl"):
            job = self.submit({"a.nt": b""}, "--regime", regime)
            self.assertNotEqual(job.returncode, 0)
            self.assertIn("a regime without OWL or equality", job.stdout)

    def test_a_skipped_file_is_an_error_if_it_was_named_and_else_a_warning(self):
        (self.folder / "my dump").mkdir()
        for name in ("my dump/read.nt", "my dump/.hidden.nt", "_named.nt"):
            (self.folder / name).write_bytes(ntriples("ex:a ex:p ex:b"))
        job = self.submit({}, inputs=["my dump", "_named.nt"])
        self.assertNotEqual(job.returncode, 0)
        self.assertRegex(job.stdout, "warning: .*/my dump/.hidden.nt' is not read")
        self.assertNotIn("read.nt' is not read", job.stdout)
        self.assertIn("error: '_named.nt' would not be read", job.stdout)


if __name__ == "__main__":
    unittest.main()
