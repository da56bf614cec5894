"""Rosters as the systems export them, and the gradebooks that go back."""

import csv
import io

import pytest

from kinlib import KinlibError
from kinlib.classroom.gradebook import Gradebook
from kinlib.classroom.roster import load_roster, read_roster

CANVAS = """\
Student,ID,SIS User ID,Section,Quiz (7),Problem set A (8),Problem set AB (9),Current Score
,,,,,Manual Posting,,
    Points Possible,,,,10.00,5.00,5.00,(read only)
"Li, Zoë",11,s1,K1,EX,,,0.00
"Roe, Ann",12,s2,K1,8.50,,,85.00
"Roe, Ann",13,s3,K1,-,1.00,,85.00
"Student, Test",99,,K1,,,,
"""
WORKSHEET = """\
\ufeffIdentifier,Full name,Email address,Grade,Maximum Grade,Feedback comments\r
Participant 11,Zoë Li,z@example.edu,,5.00,"See ""A.2"",\nand A.3."\r
Participant 12,Ann Roe,a@example.edu,,5.00,\r
"""
BLACKBOARD = """\
\ufeff"Last Name"\t"First Name"\t"Username"\t"Set A [Total Pts: 10 Score] |7"\r
"Li"\t"Zoë"\t"z_li"\t""\r
"Roe"\t"Ann"\t"li"\t""\r
"Doe_PreviewUser"\t"Jo"\t"doe_previewuser"\t""\r
"""
SPLIT = "LastName;FirstName;ID;Section\n    Points Possible;;;\nLi;Zoë;11;K\nStudent;Test;99;K\n"


def saved(tmp_path, text, encoding="utf-8"):
    (tmp_path / "class.csv").write_bytes(text.encode(encoding))
    return tmp_path / "class.csv"


@pytest.mark.parametrize(
    ("text", "encoding", "names"),
    [
        (CANVAS, "utf-8", ["Li, Zoë", "Roe, Ann (12)", "Roe, Ann (13)"]),
        (WORKSHEET, "utf-8", ["Zoë Li", "Ann Roe"]),
        (BLACKBOARD, "utf-16-le", ["Zoë Li", "Ann Roe"]),
        (SPLIT, "cp1252", ["Zoë Li"]),
        ("Name,Role\nAnn,Student\nBob,Teacher\nCy,TA\nDi,\n", "utf-8", ["Ann", "Di"]),
        ("LastName,FirstName\nOne,A\n", "utf-8", ["A One"]),
        ("Name,ID,Section\nAnn,,1\nBob,2,1\n", "utf-8", ["Ann", "Bob"]),
        ("Name,FirstName,LastName\nAnn B. Roe,Ann,Roe\n", "utf-8", ["Ann B. Roe"]),
        ("Name,First name,Last name\nAnn B. Roe,Ann,Roe\n", "utf-8", ["Ann Roe"]),
        ("Name,LastName\nAnn,Roe\n", "utf-8", ["Ann Roe"]),
        ("name,id\nTest Student,1\n", "utf-8", ["Test Student"]),
        ("name,id\nAnn,12.0\nAnn,13.0\nTotal,\n", "utf-8", ["Ann (12)", "Ann (13)"]),
        ("Username\nsone\nstwo\n", "utf-8", ["sone", "stwo"]),
        ("Student,Name\n1001,Ann Roe\n", "utf-8", ["Ann Roe"]),
        ('name,id\n"Ann\nRoe",1\n', "utf-8", ["Ann Roe"]),
        ('"Ann\nRoe"\nTest Student\n', "utf-8", ["Ann Roe", "Test Student"]),
        ("Students\n\n,,\nname,id,\n,,\nAnn,1,\n", "utf-8", ["Ann"]),
        ("Ann\nStudent\nBob\n", "utf-8", ["Ann", "Student", "Bob"]),
        ("ann1\n\nlogin\n\nbob2\n", "utf-8", ["ann1", "login", "bob2"]),
        ("Login\nAnn Roe\n", "utf-8", ["Login", "Ann Roe"]),
        ("Roe, Ann\nStudent, Jo\nLi, Zoë\n", "utf-8", ["Roe, Ann", "Student, Jo", "Li, Zoë"]),
        ("name\nStudent, Jo\nStudent\n", "utf-8", ["Student, Jo", "Student"]),
        ("name\nAnn\n\nStudent\nBob\n", "utf-8", ["Ann", "Student", "Bob"]),
        ("Name\n----\nAnn\n", "utf-8", ["Ann"]),
        ("ME 501\nStudent\nAnn\n", "utf-8", ["Ann"]),
        ("Machines\n\nLogin\nann\n", "utf-8", ["ann"]),
        ("Student, ID\nAnn, 1\n", "utf-8", ["Ann"]),
        ("Fünf\nRené\nMuñoz\n", "mac-roman", ["Fünf", "René", "Muñoz"]),
        ("Fünf\r\nÉmile\r\nO’Brien\r\nMiloš", "cp1252", ["Fünf", "Émile", "O’Brien", "Miloš"]),
        ("Twö\rAnn\r", "mac-roman", ["Twö", "Ann"]),
    ],
)
def test_who_is_in_the_class(tmp_path, text, encoding, names):
    assert read_roster(saved(tmp_path, text, encoding)) == names


@pytest.mark.parametrize(
    ("text", "unsure"),
    [
        ("Student\nAnn", "Student"),
        ("Bob\nName\nAnn", "Bob"),
        ("ME 501\nName\nAnn", ""),
        ("Ann", ""),
    ],
)
def test_a_skipped_line_that_could_be_a_student_is_named(tmp_path, text, unsure):
    roster = load_roster(saved(tmp_path, text))
    assert [student.name for student in roster.students] == ["Ann"]
    assert unsure in roster.doubt and bool(unsure) == bool(roster.doubt)


@pytest.mark.parametrize(
    ("text", "encoding", "words"),
    [
        ("Twö\nAnn\n", "mac-roman", "'Twš' or 'Twö'"),
        ("Иванов Иван\n", "cp1251", "encoding"),
        ("name,id\nAnn,1\n,2\n", "utf-8", "Row 3"),
        ("PK\x03\x04", "utf-8", "workbook"),
    ],
)
def test_a_doubtful_roster_is_refused(tmp_path, text, encoding, words):
    with pytest.raises(KinlibError, match=words):
        read_roster(saved(tmp_path, text, encoding))


@pytest.mark.parametrize(
    ("text", "encoding", "old", "new", "out_of"),
    [
        (CANVAS, "utf-8", "EX,,", "EX,2.5,", 5),
        (WORKSHEET, "utf-8", "z@example.edu,,", "z@example.edu,2.5,", 5),
        (BLACKBOARD, "utf-16-le", '"z_li"\t""', '"z_li"\t"2.5"', 10),
    ],
)
def test_the_gradebook_differs_in_one_cell(tmp_path, text, encoding, old, new, out_of):
    roster = load_roster(saved(tmp_path, text, encoding))
    book = Gradebook(roster, ["Problem set A", "set A"], 5, None)
    assert book.filled({roster.students[0]: 2.5}) == text.replace(old, new).encode(encoding)
    assert book.out_of == out_of


def test_a_column_is_added_if_none_names_the_set(tmp_path):
    roster = load_roster(saved(tmp_path, SPLIT, "cp1252"))
    text = Gradebook(roster, ["Lesson 3"], 4, None).filled({roster.students[0]: 2.5})
    rows = csv.reader(io.StringIO(text.decode("cp1252")), delimiter=";")
    assert [row[4] for row in rows] == ["Lesson 3", "4", "2,5", ""]


def test_two_likely_columns_are_refused(tmp_path):
    roster = load_roster(saved(tmp_path, CANVAS))
    with pytest.raises(KinlibError, match="--column"):
        Gradebook(roster, ["Problem set"], 5, None)
    assert Gradebook(roster, ["Problem set"], 5, "quiz").heading == "Quiz (7)"
