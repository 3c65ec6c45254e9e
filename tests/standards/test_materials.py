import pytest

from linkcad.standards.material_names import find_material
from linkcad.standards.materials import MATERIALS


@pytest.mark.parametrize(
    ("name", "strengths"),
    [
        ("C45", {16: 340, 18: 305, 100: 305, 110: 275}),
        ("S235", {16: 235, 45: 215}),
        ("S355", {40: 345, 45: 335}),
        ("41Cr4", {100: 560}),
        ("42CrMo4", {16: 900, 40: 750, 100: 650}),
    ],
)
def test_thick_stock_is_weaker(name, strengths):
    assert {size: MATERIALS[name].yield_strength(size) for size in strengths} == strengths


@pytest.mark.parametrize(
    ("name", "typed"),
    [
        ("AISI 304", "1.4301; 1,4301; X5CrNi18-10; x5crni 18 10; AISI304; 08Х18Н10; 08X18H10; 08Kh18N10; stainless"),
        ("AISI 316", "1.4401; 316; X5CrNiMo17-12-2; 08Х17Н13М2; 08X17H13M2"),
        ("AISI 316L", "EN 1.4404; 316 L; X2CrNiMo17-12-2; 03Х17Н14М3"),
        ("AISI 321", "1.4541; 12Х18Н10Т; 12X18H10T; 12Kh18N10T; Сталь 12Х18Н10Т ГОСТ 5632-2014; 12х18H10т"),
        ("AISI 420", "1.4021; X20Cr13; 420; 20Х13; 20X13"),
        ("X46Cr13", "1.4034; AISI 420C; 40Х13; 40X13; Х46Сr13"),
        ("AISI 440B", "1.4112; X90CrMoV18; 440В; 95Х18; 95x18"),
        ("100Cr6", "1.3505; AISI 52100; ШХ15; ШX15; ShKh15; ШХ 15"),
        ("16MnCr5", "1.7131; SAE 5115; 18ХГ; 18ХГТ; 18XГT; 18KhGT"),
        ("42CrMo4", "1.7225; AISI 4140; 38ХМ; 38XM"),
        ("41Cr4", "40Х; 40x; Сталь 40Х; ст. 40Х; 5140"),
        ("C45", "steel; сталь; 45; Сталь 45; ст45; С45; 1045; Сталь 45 ГОСТ 1050"),
        ("S235", "Ст3; St3; S235JR"),
        ("S355", "09Г2С; 09G2S"),
    ],
)
def test_a_steel_is_found_by_each_of_its_names(name, typed):
    assert {each: find_material(each) for each in typed.split("; ")} == dict.fromkeys(
        typed.split("; "), MATERIALS[name]
    )


@pytest.mark.parametrize("typed", ["", "3", "30Х13", "AISI 440C", "1.4305", "AISI 304L", "40ХН", "AISI"])
def test_a_near_name_is_not_taken_for_another_steel(typed):
    assert find_material(typed) is None


def test_the_stainless_steels():
    stainless = {name for name, material in MATERIALS.items() if material.is_stainless}
    assert stainless == {"AISI 304", "AISI 316", "AISI 316L", "AISI 321", "AISI 420", "X46Cr13", "AISI 440B"}
