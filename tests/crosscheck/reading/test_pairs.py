import pytest

from crosscheck.reading import InputError

from .writers import exact

ROWS = "a,a,-1\na,b,2\nb,a,-3\nb,b,-4\n"
FIRST_ACTS = exact([-1, -3], [2, -4])
SECOND_ACTS = exact([-1, 2], [-3, -4])
TWO_SITES = "from,to,site,value\na,a,wet,1\na,a,dry,2\nb,b,wet,3\nb,b,dry,4\n"


@pytest.mark.parametrize(
    ("header", "options", "matrix"),
    [
        ("Source,Target,Weight\n", {}, FIRST_ACTS),
        ("effect_on,effect_of,b\n", {}, SECOND_ACTS),
        ("focal,competitor,alpha\n", {}, SECOND_ACTS),
        ("from,to,value\n", {"transpose": True}, SECOND_ACTS),
        ("sp1,sp2,a12\n", {"pairs": "sp2,sp1"}, SECOND_ACTS),
        ("sp1,sp2,a12\n", {"pairs": ("sp1", "sp2", "a12")}, FIRST_ACTS),
        ("focal,competitor,0\n", {}, SECOND_ACTS),
        ("", {"pairs": (1, 2)}, FIRST_ACTS),
    ],
)
def test_direction(read, header, options, matrix):
    source = read(header + ROWS, **options)
    assert (source.species, source.matrix) == (("a", "b"), matrix)


def test_the_echo_follows_transpose(read):
    echo = read("from,to,value\n" + ROWS, transpose=True).understood[2]
    assert "effect of column 2 ('to') on column 1 ('from')" in echo


def test_mdsine_with_perturbations(read):
    source = read(
        "parameter_type\tsource_taxon\ttarget_taxon\tvalue\tsignificance\n"
        "growth_rate\tNA\t9\t0.5\t1\ngrowth_rate\tNA\t4\t0.25\t1\n"
        "interaction\t4\t4\t-4\t1\ninteraction\t4\t9\t2\t1\ninteraction\t9\t4\t-3\t1\ninteraction\t9\t9\t-1\t1\n"
        "perturbation\tdiet\t9\t7\t1\n"
    )
    assert (source.species, source.matrix, source.growth) == (("9", "4"), SECOND_ACTS, (0.5, 0.25))
    assert "left out 1 row of type 'perturbation'" in source.warnings[0]


def test_where_and_fill(read):
    assert read(TWO_SITES, where={"site": "dry"}, fill=0).matrix == exact([2, 0], [0, 4])


def test_growth_on_the_rows_of_the_species_acted_on(read):
    source = read("focal,competitor,alpha,r\na,a,-1,5\na,b,2,5\nb,a,-3,6\nb,b,-4,6\n")
    assert (source.matrix, source.growth) == (SECOND_ACTS, (5, 6))


def test_doubts_are_warned_of(read):
    assert "have no names" in read("from,to,value\n" + ROWS, "1\n2\n").warnings[0]
    assert "'hare', 'Hare'" in read("from,to,value\nhare,lynx,1\nlynx,Hare,2\n", fill=0).warnings[0]


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("sp1,sp2,value\n" + ROWS, {}, "--pairs sp1,sp2 if 'sp1' acts on 'sp2', or --pairs sp2,sp1"),
        (ROWS, {}, "--pairs 1,2 if"),
        ("i,j,value\n1,1,-1\n1,2,0.5\n2,2,-1\n", {}, "--pairs i,j if"),
        ("1,1,5\n1,2,6\n2,1,7\n2,2,8\n", {}, "--pairs"),
        (TWO_SITES, {}, "pairs repeat.*row 2 and row 3.*--where site=wet"),
        (TWO_SITES, {"where": {"site": "moist"}}, "only 'wet', 'dry'"),
        (TWO_SITES, {"where": {"plot": 1}}, "one column called 'plot'"),
        ("from,to,value\na,a,1\na,b,2\n", {}, "2 missing pairs of 4.*'b' on 'a'.*--fill 0"),
        ("from,to,value\na,a,\na,b,2\n", {}, r"1 missing cell, the first at row 2, column 3 \('value'\)"),
        ("from,to,value\na,a,1\n,b,2\n", {}, "row 3, column 1.*name of the species is missing"),
        ("from,to,low,high\na,a,1,2\n", {}, "may be in 'low', 'high'. Give --pairs from,to,COLUMN"),
        ("from,to,value,r\na,a,1,5\nb,a,1,6\na,b,1,7\nb,b,1,7\n", {}, "'a' has two values.*row 2.*row 3"),
        (ROWS, {"pairs": "1,1"}, "one column twice"),
        (ROWS, {"pairs": "1"}, "two or three columns"),
        ("1,2\n3,4\n", {"where": {"a": 1}}, "this is a matrix"),
    ],
)
def test_refusals(read, text, options, message):
    with pytest.raises(InputError, match=message):
        read(text, **options)
