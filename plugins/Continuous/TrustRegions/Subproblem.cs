namespace ExpensiveOptBench.Optimisers.Continuous;

/// <summary>
/// Minimises a quadratic within a radius, the bounds and the linear constraints, by truncated conjugate gradients. A bound or
/// constraint that the path meets is kept from then on. A path that meets the radius goes on round it, as in Powell's TRSBOX.
/// </summary>
internal sealed class Subproblem
{
    private readonly Box box;
    private readonly Quadratic model;
    private readonly double radius;
    private readonly List<Wall> walls;

    // An orthonormal basis of the directions in which the step may no longer move.
    private readonly List<double[]> blocked;
    private double[] step;

    private Subproblem(Box box, Quadratic model, Site from, double radius, IEnumerable<int> held)
    {
        // The minimum does not depend on the model's unit, and this one keeps every square finite.
        var about = model.About(from.X);
        (this.box, this.model, this.radius) = (box, about.Times(1 / about.Gradient.Max(Math.Abs)), radius);
        (walls, blocked) = ([.. box.WallsAt(from)], [.. held.Select(j => Coordinates.Axis(box.Dimension, j))]);
        step = new double[box.Dimension];
    }

    /// <summary>The lowest site found. Once integers are rounded, the other variables adjust to them.</summary>
    public static Site Solve(Box box, Quadratic model, Site from, double radius)
    {
        var site = new Subproblem(box, model, from, radius, held: []).Solve() ?? from;
        var isMixed = box.Integers.Count > 0 && box.Integers.Count < box.Dimension;
        return isMixed ? new Subproblem(box, model, site, radius / 2, box.Integers).Solve() ?? site : site;
    }

    private Site? Solve()
    {
        while (blocked.Count < box.Dimension && Advance() is { } normal)
        {
            var across = Free(normal);
            blocked.Add(across.Times(1 / across.Norm()));
        }

        var gain = step.Norm() > 0.999 * radius ? double.PositiveInfinity : 0;
        for (var turn = 0; turn < box.Dimension && gain > -Rise(step) / 100; turn++)
        {
            gain = Turn();
        }

        return step.Norm() > 0 ? box.Snap(model.Centre.Plus(step)) : null;
    }

    /// <summary>Conjugate gradients in the free directions. If a side ends them, it gives that side's normal.</summary>
    private double[]? Advance()
    {
        var gradient = model.Gradient.Plus(model.Bend(step));
        var residual = Free(gradient.Times(-1));
        var (direction, negligible) = (residual, 1e-10 * gradient.Norm());
        for (var n = 0; n < 2 * (box.Dimension - blocked.Count) && residual.Norm() > negligible; n++)
        {
            var (bent, squared) = (model.Bend(direction), Vectors.Dot(residual, residual));
            var curvature = Vectors.Dot(direction, bent);
            var toMinimum = curvature > 0 ? squared / curvature : double.PositiveInfinity;
            var (toSphere, (toSide, normal)) = (ToSphere(direction), ToSide(direction));
            step = step.Plus(direction, Math.Min(toMinimum, Math.Min(toSphere, toSide)));
            if (Math.Min(toSphere, toSide) <= toMinimum)
            {
                return toSide < toSphere ? normal : null;
            }

            residual = Free(residual.Plus(bent, -toMinimum));
            direction = residual.Plus(direction, Vectors.Dot(residual, residual) / squared);
        }

        return null;
    }

    /// <summary>Swings a step that has reached the radius downhill round the sphere, and gives the gain.</summary>
    private double Turn()
    {
        var (arm, gradient) = (Free(step), model.Gradient.Plus(model.Bend(step)));
        var downhill = Free(gradient.Times(-1));
        var tangent = downhill.Plus(arm, -Vectors.Dot(downhill, arm) / Vectors.Dot(arm, arm));
        if (!(tangent.Norm() > 1e-6 * gradient.Norm()))
        {
            return 0;
        }

        // The rise over a chord p arm + q tangent is a quadratic in p and q.
        tangent = tangent.Times(arm.Norm() / tangent.Norm());
        var (bentArm, bentTangent) = (model.Bend(arm), model.Bend(tangent));
        var (gp, gq) = (Vectors.Dot(gradient, arm), Vectors.Dot(gradient, tangent));
        var (hpp, hpq, hqq) = (Vectors.Dot(arm, bentArm), Vectors.Dot(arm, bentTangent), Vectors.Dot(tangent, bentTangent));
        var (gain, chord) = (0.0, new double[step.Length]);
        for (var t = 1.0; t > 1e-3; t *= 0.7)
        {
            // t is the tangent of half the angle.
            var (p, q) = (-2 * t * t / (1 + (t * t)), 2 * t / (1 + (t * t)));
            var fall = -((p * (gp + (p * hpp / 2) + (q * hpq))) + (q * (gq + (q * hqq / 2))));
            if (fall > gain && arm.Times(p).Plus(tangent, q) is var tried && ToSide(tried).Length >= 1)
            {
                (gain, chord) = (fall, tried);
            }
        }

        step = step.Plus(chord);
        return gain;
    }

    private double Rise(double[] move) => model.RiseTo(model.Centre.Plus(move));

    private double[] Free(double[] direction)
    {
        double[] free = [.. direction];
        blocked.ForEach(normal => Vectors.Axpy(-Vectors.Dot(normal, free), normal, free));
        return free;
    }

    private double ToSphere(double[] direction)
    {
        var (along, squared) = (Vectors.Dot(step, direction), Vectors.Dot(direction, direction));
        var room = Math.Max(0, (radius * radius) - Vectors.Dot(step, step));
        return (Math.Sqrt((along * along) + (squared * room)) - along) / squared;
    }

    // Of several sides that are met at once, the one met most squarely is the likeliest to bind at the minimum.
    private (double Length, double[]? Normal) ToSide(double[] direction)
    {
        var (d, grazing) = (box.Dimension, 1e-8 * direction.Norm());
        var nearest = (Length: double.PositiveInfinity, Pace: 0.0, Side: -1);
        for (var side = 0; side < d + walls.Count; side++)
        {
            var pace = side < d ? Math.Abs(direction[side]) : Vectors.Dot(walls[side - d].Normal, direction);
            var slack = side >= d ? walls[side - d].Slack - Vectors.Dot(walls[side - d].Normal, step)
                : direction[side] > 0 ? box.Upper[side] - model.Centre[side] - step[side]
                : model.Centre[side] + step[side] - box.Lower[side];
            var length = slack > 1e-13 ? slack / pace : 0;
            if (pace > grazing && (length < nearest.Length || (length == nearest.Length && pace > nearest.Pace)))
            {
                nearest = (length, pace, side);
            }
        }

        return (nearest.Length, nearest.Side < 0 ? null
            : nearest.Side < d ? Coordinates.Axis(d, nearest.Side)
            : walls[nearest.Side - d].Normal);
    }
}
