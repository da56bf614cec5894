# Every public name, with its home. `__init__.py` reads this list, and so do editors.
from . import (
    catalog as catalog,
    elimination as elimination,
    exercises as exercises,
    figures as figures,
    fourloop as fourloop,
    methods as methods,
    spatial as spatial,
    topology as topology,
)
from .errors import KinlibError as KinlibError, KinlibWarning as KinlibWarning
from .figures.views.explorer import explore as explore
from .files import load as load, save as save
from .planar.assemblies import assemblies as assemblies, pencil as pencil
from .planar.circuits import circuits as circuits, on_one_branch as on_one_branch
from .planar.design import vary as vary
from .planar.dynamics import Dynamics as Dynamics, dynamics as dynamics
from .planar.equations import LoopEquations as LoopEquations
from .planar.extremes import extremes as extremes
from .planar.fitting import fit as fit
from .planar.folds import limit_curves as limit_curves, null_curves as null_curves
from .planar.guiding import guiding_dyads as guiding_dyads
from .planar.inverse import inverse as inverse
from .planar.limits import limits as limits
from .planar.measures import (
    dead_centres as dead_centres,
    instant_centre as instant_centre,
    mechanical_advantage as mechanical_advantage,
    transmission_angle as transmission_angle,
)
from .planar.mechanism import Mechanism as Mechanism
from .planar.motion import Motion as Motion, move as move, redraw as redraw
from .planar.placing import grid as grid, place as place
from .planar.reactions import Reactions as Reactions, reactions as reactions
from .planar.stationary import stationary_points as stationary_points
from .planar.symbolic import Symbolic as Symbolic
from .solver.quantity import Quantity as Quantity

__version__: str
