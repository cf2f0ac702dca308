package parse

const flatAdvice = "paste one-line output: toString in Macaulay2, lprint in Maple, InputForm in Mathematica, print in SymPy"

func (p *parser) flatten() {}
