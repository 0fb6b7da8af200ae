from rsfpy import Dataset, program, require
from rsfpy.arrays.combine import check_alike
from rsfpy.arrays.join import Joining, join, with_gaps


@program(keeps_nan=True)
def cat(*files: Dataset, joining: Joining) -> Dataset:
    """Join datasets along an axis: standard input, if there is one, and then the files named."""
    check_alike(files[:1])
    number, everyone = joining.axis, list(range(len(files)))
    order = joining.order or everyone
    if min(order) == 1:  # counted from 1
        order = [k - 1 for k in order]
    require(sorted(order) == everyone, f"order= must name each of the {len(files)} inputs once")
    parts, length = [files[k] for k in order], sum(file.axis(number).n for file in files)
    if joining.space:
        gap = length // (20 * len(files)) + 1 if joining.nspace is None else joining.nspace
        parts, length = with_gaps(parts, number, gap), length + gap * (len(files) - 1)
    own = files[0].axis(number)
    o, d = own.o if joining.o is None else joining.o, own.d if joining.d is None else joining.d
    stepped = joining.d is not None or (own.stepped and number <= len(files[0].axes))
    return join(parts, number, own.replace(n=length, o=o, d=d, stepped=stepped))
