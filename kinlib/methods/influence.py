"""Screws and influence coefficients: the method of Zhu, Huang and Ding (lessons 08 to 10).

A twist is V = (omega; v), a wrench is W = (F; M), and a set of either is an array of columns. The
columns of limb k's Jacobian G_k are its joints' unit twists. With f actuators q, and a hat for the
f rows that are kept, the platform's twist V and its acceleration A obey

    forwards:    V_hat = G_hat qd           A_hat = G_hat qdd + qd^T H_hat qd
    in reverse:  qd = G_hat^-1 V_hat        qdd = G_hat^-1 A_hat - qd^T K qd

In a shape, "..." stands for any leading axes, such as one for the poses of a motion. A
displacement is in radians for a pin, and is a length for a slider.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]

SWAP = [3, 4, 5, 0, 1, 2]  # exchanges the halves of a screw
_AHEAD, _BEHIND = np.array([[1, 2, 0], [2, 0, 1]])
_IDENTITY = np.eye(3)


# Lesson 08: screws and mobility


def cross(a: Array, b: Array) -> Array:
    """The cross product. For small arrays it is quicker than NumPy's.

    Parameters
    ----------
    a, b : ndarray, shape (..., 3)
        Vectors.

    Returns
    -------
    ndarray, shape (..., 3)
        a x b.

    Examples
    --------
    >>> import numpy as np
    >>> import kinlib as kl
    >>> kl.methods.influence.cross(np.array([1, 0, 0]), np.array([0, 1, 0]))
    array([0, 0, 1])
    """
    return a.take(_AHEAD, -1) * b.take(_BEHIND, -1) - a.take(_BEHIND, -1) * b.take(_AHEAD, -1)


def rotation(u: Array, phi: Array) -> Array:
    """Rodrigues's formula: the matrix of a turn through phi about u.

    Parameters
    ----------
    u : ndarray, shape (..., 3)
        A unit vector. Zero, for a slider, gives no turn.
    phi : ndarray, shape (...)
        Radians, right-handed.

    Returns
    -------
    R : ndarray, shape (..., 3, 3)
        R @ r is the turned vector.

    Examples
    --------
    >>> import numpy as np
    >>> import kinlib as kl
    >>> x, y, z = np.eye(3)
    >>> (kl.methods.influence.rotation(z, np.pi / 2) @ x).round(9)
    array([0., 1., 0.])
    """
    U = cross(_IDENTITY, u[..., None, :])  # U @ r is u x r
    sin, cos = np.sin(phi)[..., None, None], np.cos(phi)[..., None, None]
    return _IDENTITY + sin * U + (1 - cos) * (U @ U)


def unit_twist(u: Array, r: Array, p: Array, slide: Array) -> Array:
    """The twist at p of a joint that turns about the axis u through r, and slides.

    Parameters
    ----------
    u : ndarray, shape (..., 3)
        A pin's unit axis, or zero for a slider.
    r, p : ndarray, shape (..., 3)
        A point on that axis, and the reference point P. Lengths.
    slide : ndarray, shape (..., 3)
        A slider's unit direction, zero for a pin, or h u for a screw of pitch h.

    Returns
    -------
    V : ndarray, shape (..., 6)
        (omega; v), for a unit rate of the joint.

    Examples
    --------
    >>> import numpy as np
    >>> import kinlib as kl
    >>> x, y, z = np.eye(3)
    >>> kl.methods.influence.unit_twist(u=z, r=2 * y, p=np.zeros(3), slide=np.zeros(3))
    array([0., 0., 1., 2., 0., 0.])
    """
    return np.concatenate([u, cross(u, p - r) + slide], axis=-1)


def pitch(V: Array) -> float:
    """How far a body advances along its screw axis for each radian that it turns.

    Parameters
    ----------
    V : ndarray, shape (6,)
        A twist whose omega is not zero.

    Returns
    -------
    h : float
        A length for each radian.

    Examples
    --------
    >>> import numpy as np
    >>> import kinlib as kl
    >>> kl.methods.influence.pitch(np.array([0, 0, 2, 4, 0, 1]))
    0.5
    """
    omega, v = V[:3], V[3:]
    return float(omega @ v / (omega @ omega))


def power(W: Array, V: Array) -> Array:
    """The reciprocal product, W o V = F . v + M . omega.

    Parameters
    ----------
    W, V : ndarray, shape (6,) or (6, any)
        Wrenches and twists, about the same point.

    Returns
    -------
    ndarray
        The power of each wrench (a row for each) on each twist (a column for each).

    Examples
    --------
    >>> import numpy as np
    >>> import kinlib as kl
    >>> int(kl.methods.influence.power(np.array([0, 0, 5, 0, 0, 0]), np.array([1, 0, 0, 0, 0, 2])))
    10
    """
    return W[SWAP].T @ V


def constraints(twists: Array, negligible: float) -> Array:
    """The wrenches, as columns, that are reciprocal to all these twists.

    Parameters
    ----------
    twists : ndarray, shape (6, joints)
        Columns. Given wrenches instead, it returns the twists that they allow.
    negligible : float
        A singular value no greater than this counts as zero.

    Returns
    -------
    ndarray, shape (6, 6 - rank)
        Perpendicular columns of unit length.

    Examples
    --------
    >>> import numpy as np
    >>> import kinlib as kl
    >>> all_but_v_z = np.eye(6)[:, :5]
    >>> abs(kl.methods.influence.constraints(all_but_v_z, 1e-9).T)  # a force along z
    array([[0., 0., 1., 0., 0., 0.]])
    """
    left, singular_values, _ = np.linalg.svd(twists[SWAP])
    return left[:, np.count_nonzero(singular_values > negligible) :]


def modified_count(m: int, p: int, freedoms: int, c: int, e: int) -> int:
    """The modified Gruebler-Kutzbach count.

    Parameters
    ----------
    m, p, freedoms : int
        The numbers of links, of pairs, and of freedoms in all the pairs together.
    c, e : int
        The numbers of common constraints, and of redundant ones.

    Returns
    -------
    f : int
        The mobility.

    Examples
    --------
    >>> import kinlib as kl
    >>> kl.methods.influence.modified_count(m=11, p=12, freedoms=15, c=1, e=0)
    5
    """
    return (6 - c) * (m - p - 1) + freedoms + e


# Lesson 09: square Jacobians


def carry(u: Array, r: Array, slide: Array, phi: Array) -> tuple[Array, Array]:
    """Where a limb's links go: the one beyond joint a takes a drawn point x to R[a] x + shift[a].

    Parameters
    ----------
    u, r, slide : ndarray, shape (..., joints, 3)
        The joints as drawn, from the base outwards, in the form that `unit_twist` takes.
    phi : ndarray, shape (..., joints)
        Their displacements.

    Returns
    -------
    R : ndarray, shape (..., joints, 3, 3)
        Each link's rotation from the drawn pose.
    shift : ndarray, shape (..., joints, 3)
        Where its point that was drawn at the origin is now.

    Examples
    --------
    >>> import numpy as np
    >>> import kinlib as kl
    >>> x, z, none = np.array([[1, 0, 0], [0, 0, 1], [0, 0, 0]])
    >>> u, r, slide = np.array([[z, none], [none, none], [none, x]])  # a pin, and then a slider
    >>> R, shift = kl.methods.influence.carry(u, r, slide, np.array([np.pi / 2, 3]))
    >>> shift[1].round(9)
    array([0., 3., 0.])
    """
    R = rotation(u, phi)  # first, each joint by itself
    shift = r - (R @ r[..., None])[..., 0] + phi[..., None] * slide
    for a in range(1, phi.shape[-1]):  # then each is carried by those before it
        before = R[..., a - 1, :, :]
        shift[..., a, :] = shift[..., a - 1, :] + (before @ shift[..., a, :, None])[..., 0]
        R[..., a, :, :] = before @ R[..., a, :, :]
    return R, shift


def square_jacobian(
    limb_jacobians: Sequence[Array],
    actuated: Sequence[tuple[int, int]],
    rows: Sequence[int],
    inv: Callable[[Array], Array] = np.linalg.inv,
) -> tuple[Array, Array, list[Array], list[Array]]:
    """The square Jacobian G_hat, and what is found on the way to it.

    Parameters
    ----------
    limb_jacobians : list of ndarray, shape (..., 6, f)
        Each limb's G_k.
    actuated : list of (int, int)
        The limb k and the joint a of each actuator.
    rows : list of int
        The f rows to keep.
    inv : function, optional
        What inverts the matrices.

    Returns
    -------
    G_hat, reverse : ndarray, shape (..., f, f)
        The matrices of the forward and the reverse velocity equations.
    inverses, g : list of ndarray, shape (..., f, f)
        For each limb, the matrices that give its joints' rates from V_hat, and from qd.

    Examples
    --------
    >>> import kinlib as kl
    >>> eye = kl.catalog.agile_eye()
    >>> limbs = [eye.twists(k) for k in range(3)]
    >>> kl.methods.influence.square_jacobian(limbs, eye.actuated, [0, 1, 2])[0] @ [1, 2, 3]
    array([1., 2., 3.])
    """
    inverses = [inv(G[..., rows, :]) for G in limb_jacobians]  # steps 1 and 2
    reverse = np.stack([inverses[k][..., a, :] for k, a in actuated], axis=-2)  # step 3
    G_hat = inv(reverse)  # step 4
    g = [inverse @ G_hat for inverse in inverses]
    return G_hat, reverse, inverses, g


# Lesson 10: cubic Hessians


def limb_hessian(G: Array) -> Array:
    """The six layers, H[r, a, b] = the derivative of G[r, a] along joint b.

    Parameters
    ----------
    G : ndarray, shape (..., 6, joints)
        A limb's Jacobian, at a point that is fixed in its last link.

    Returns
    -------
    H : ndarray, shape (..., 6, joints, joints)
        The three angular layers, which are not symmetric, and then the three linear ones.

    Examples
    --------
    >>> import numpy as np
    >>> import kinlib as kl
    >>> crank = np.array([[0, 0, 1, 0, 2, 0]]).T  # it turns about z, with P at x = 2
    >>> kl.methods.influence.limb_hessian(crank)[:, 0, 0]
    array([ 0,  0,  0, -2,  0,  0])
    """
    omega, v = G.mT[..., :3], G.mT[..., 3:]
    omega_a, omega_b, v_b = omega[..., :, None, :], omega[..., None, :, :], v[..., None, :, :]
    nearer = np.tri(G.shape[-1], k=-1, dtype=bool)[:, :, None]  # where b < a
    angular = cross(omega_b, omega_a) * nearer
    moved = cross(omega_a, v_b)
    turned = moved.swapaxes(-2, -3)  # exchanging a and b gives omega_b x v_a
    linear = np.where(nearer, turned, moved)
    return np.concatenate([angular, linear], axis=-1).mT.swapaxes(-2, -3)  # r goes first


def star(X: Array, H: Array) -> Array:
    """The generalised scalar product X * H: layer j is the sum over r of X[j, r] H[r].

    Parameters
    ----------
    X : ndarray, shape (..., rows, layers)
        A matrix.
    H : ndarray, shape (..., layers, f, f)
        A stack of layers.

    Returns
    -------
    ndarray, shape (..., rows, f, f)
        A layer for each row of X.

    Examples
    --------
    >>> import numpy as np
    >>> import kinlib as kl
    >>> kl.methods.influence.star(np.array([[1, 10]]), np.array([np.eye(2), np.ones((2, 2))]))
    array([[[11., 10.],
            [10., 11.]]])
    """
    return np.einsum("...jr,...rab->...jab", X, H)


def through(g: Array, layers: Array) -> Array:
    """Each layer as g^T layer g: a form in joint rates, rewritten in the actuators' rates.

    Parameters
    ----------
    g : ndarray, shape (..., joints, f)
        The joints' VCVs, as rows.
    layers : ndarray, shape (..., any, joints, joints)
        A stack of layers.

    Returns
    -------
    ndarray, shape (..., any, f, f)
        The same quadratic forms, in qd.

    Examples
    --------
    >>> import numpy as np
    >>> import kinlib as kl
    >>> kl.methods.influence.through(np.array([[1], [2]]), np.array([np.eye(2)]))
    array([[[5.]]])
    """
    return g.mT[..., None, :, :] @ layers @ g[..., None, :, :]


def cubic_hessian(
    limb_hessians: Sequence[Array],
    actuated: Sequence[tuple[int, int]],
    rows: Sequence[int],
    G_hat: Array,
    inverses: Sequence[Array],
    g: Sequence[Array],
) -> tuple[Array, Array]:
    """The cubic Hessian H_hat, and the layers K of the reverse equation.

    Parameters
    ----------
    limb_hessians : list of ndarray, shape (..., 6, f, f)
        Each limb's H_k.
    actuated, rows : list
        As they were given to `square_jacobian`.
    G_hat, inverses, g : ndarray, list, list
        As it returned them.

    Returns
    -------
    H_hat, K : ndarray, shape (..., f, f, f)
        H_hat has a layer for each row kept, and K has one for each actuator.

    Examples
    --------
    >>> import kinlib as kl
    >>> influence, eye, rows = kl.methods.influence, kl.catalog.agile_eye(), [0, 1, 2]
    >>> limbs = [eye.twists(k) for k in range(3)]
    >>> G_hat, _, inverses, g = influence.square_jacobian(limbs, eye.actuated, rows)
    >>> hessians = [influence.limb_hessian(G) for G in limbs]
    >>> H_hat, K = influence.cubic_hessian(hessians, eye.actuated, rows, G_hat, inverses, g)
    >>> H_hat.shape
    (3, 3, 3)
    """
    cubes = [H[..., rows, :, :] for H in limb_hessians]  # step 1
    layers = [
        through(g[k], star(inverses[k][..., a : a + 1, :], cubes[k]))  # step 2, for layer a only
        for k, a in actuated
    ]
    K = np.concatenate(layers, axis=-3)  # step 3
    return star(G_hat, K), K  # step 4
