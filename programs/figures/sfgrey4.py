from rsfpy import Dataset, program
from rsfpy.figures import Figure
from rsfpy.figures.coloring import Coloring
from rsfpy.figures.cubes import CubeFrame, Cut, image_cubes
from rsfpy.figures.gain import GainOptions


@program
def grey4(data: Dataset, *, cut: Cut, gain: GainOptions, coloring: Coloring, frame: CubeFrame) -> Figure:
    """Plot a movie of cubes, such as snapshots of a wavefield: `byte gainpanel=all | grey4 flat=n`.

    Each frame shows the same three slices through the next cube, as grey3 does. Floats may also be given
    directly, and are gained over all the cubes.
    """
    return image_cubes(data, cut, gain, coloring, frame)
