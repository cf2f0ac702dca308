"""Print random models that libSBML wrote, one JSON object a line, with libSBML's own reading of each initial state."""

import json
import random
import sys
from typing import Any

import libsbml


def expression(rng: random.Random, names: list[str], depth: int, level3: bool) -> str:
    """Return a formula that is positive where the names are."""
    if depth == 0:
        return rng.choice([*names, *names, "2", "0.25", "3e-1", "(2/7)"])
    forms = [
        "({} + {})", "({} * {})", "({} / {})", "({} / (1 + {}))", "{}^2", "({})^-1", "({})^1.5", "({})^0.4", "sqrt({})",
        "root(3, {})", "(abs({} - {}) + 1)", "mix({}, {})", "piecewise({}, {} < {} + 0.013, 1 / {})",
        "piecewise({0}, {1} > 1.013 && !({2} >= 2.013), {3}, xor({1} > 0.913, true), 4)",
        "(floor(2.5) * {})", "(factorial(3) / {})", "(exp(c0) * ln(3) * log10(5) * tan(1) * c1^1.234 * {})",
    ]  # fmt: skip
    form = rng.choice(forms + (["max({}, {})", "min({}, {})"] if level3 else []))
    return "(" + form.format(*(expression(rng, names, depth - 1, level3) for _ in range(5))) + ")"


def build(rng: random.Random) -> Any:
    level, version = rng.choice([(2, 4), (2, 5), (3, 1), (3, 2)])
    document = libsbml.SBMLDocument(level, version)
    model = document.createModel()

    def number() -> float:
        return rng.randint(1, 300) / 100

    def formula(names: list[str], depth: int = 1) -> Any:
        return libsbml.parseL3Formula(expression(rng, names, depth, (level, version) == (3, 2)))

    def define(name: str, item: Any, earlier: list[str], kind: str) -> None:
        item.setId(name)
        item.setConstant(kind in ("constant", "assigned at first"))
        if kind == "rule":
            rule = model.createAssignmentRule()
            rule.setVariable(name)
            rule.setMath(formula(earlier))
        elif kind.endswith("at first"):
            assignment = model.createInitialAssignment()
            assignment.setSymbol(name)
            assignment.setMath(formula(earlier))

    function = model.createFunctionDefinition()
    function.setId("mix")
    function.setMath(libsbml.parseL3Formula("lambda(k0, y, k0 + 2 * y)"))
    names = ["c0", "c1"]
    for name in names:
        compartment = model.createCompartment()
        define(name, compartment, [], "constant")
        compartment.setSpatialDimensions(3)
        compartment.setSize(number())
    reacting = []
    for i in range(5):
        parameter = model.createParameter()
        parameter.setValue(number())
        define(f"k{i}", parameter, names, rng.choice(["constant", "constant", "rule", "assigned at first"]))
        species = model.createSpecies()
        kind = rng.choice(["state", "state", "state at first", "constant", "rule"]) if i else "state"
        define(f"S{i}", species, names, kind)
        species.setCompartment(rng.choice(["c0", "c1"]))
        species.setHasOnlySubstanceUnits(rng.random() < 0.3)
        species.setBoundaryCondition(not kind.startswith("state") or (i > 0 and rng.random() < 0.2))
        # libSBML cannot turn an initial concentration into an amount.
        as_amount = species.getHasOnlySubstanceUnits() or rng.random() < 0.5
        (species.setInitialAmount if as_amount else species.setInitialConcentration)(number())
        names += [f"k{i}", f"S{i}"]
        reacting.append(f"S{i}")
    for j in range(3):
        reaction = model.createReaction()
        reaction.setId(f"R{j}")
        reaction.setReversible(False)
        for create in (reaction.createReactant, reaction.createReactant, reaction.createProduct):
            reference = create()
            reference.setSpecies(rng.choice(reacting))
            reference.setStoichiometry(rng.choice([1, 1, 2, 0.5]))
            reference.setConstant(True)
        for name in reacting:
            reaction.createModifier().setSpecies(name)
        law = reaction.createKineticLaw()
        local = law.createLocalParameter() if level == 3 else law.createParameter()
        local.setId("k1")
        local.setValue(number())
        law.setMath(formula(names, 2))
    return document


def reading(document: Any) -> dict[str, Any]:
    text = libsbml.writeSBMLToString(document)
    for step in ("promoteLocalParameters", "expandFunctionDefinitions"):
        options = libsbml.ConversionProperties()
        options.addOption(step, True)
        if document.convert(options) != libsbml.LIBSBML_OPERATION_SUCCESS:
            sys.exit(f"libSBML cannot {step}: {document.getErrorLog().toString()}")
    model = document.getModel()
    libsbml.SBMLTransforms.clearComponentValues()
    libsbml.SBMLTransforms.mapComponentValues(model)

    def value(math: Any) -> float:
        return float(libsbml.SBMLTransforms.evaluateASTNode(math, model))

    values = {item.getId(): value(libsbml.parseL3Formula(item.getId())) for item in model.getListOfSpecies()}
    changes = {item.getId(): 0.0 for item in model.getListOfSpecies() if not item.getBoundaryCondition()}
    for reaction in model.getListOfReactions():
        rate = values[reaction.getId()] = value(reaction.getKineticLaw().getMath())
        for sign, side in ((-1, reaction.getListOfReactants()), (1, reaction.getListOfProducts())):
            for reference in side:
                if reference.getSpecies() in changes:
                    changes[reference.getSpecies()] += sign * reference.getStoichiometry() * rate
    return {"text": text, "values": values, "changes": changes}


for seed in range(int(sys.argv[1])):
    print(json.dumps(reading(build(random.Random(seed))), allow_nan=False))
