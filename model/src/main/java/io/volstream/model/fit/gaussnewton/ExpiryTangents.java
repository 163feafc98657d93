package io.volstream.model.fit.gaussnewton;

import io.volstream.model.fit.mesh.SheetMesh;
import io.volstream.model.kernel.matrix.Block;
import io.volstream.model.kernel.matrix.Vectors;
import io.volstream.model.kernel.parallel.Parallel;
import io.volstream.model.kernel.pde.DupireSolver;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * How one expiry's time value depends on the unknowns, in variables that make the dependence local.
 *
 * <p>An expiry's prices depend on every earlier slice, which would make the Jacobian dense. But whatever the earlier
 * slices do to them, the expiry's own slice can do very nearly too. So let z(e) be the change of slice e that has the
 * effect of all changes up to e. Then the change of theta(e) is {@code z(e) + undo z(e-1)}.
 *
 * @param undo the change of this slice that cancels a z of the previous one
 * @param byNode at each node, the derivatives by this slice's knots, and then those by the previous slice's
 * @param timeValue the time value at each node
 */
@SuppressWarnings("ArrayRecordComponent")
record ExpiryTangents(Block undo, double[][] byNode, double[] timeValue) {
    /** Changes of time value are compared relatively down to this share of the largest time value. */
    private static final double SMALLEST_VALUE = 0.003;

    private static final double RIDGE = 1e-9;

    /** The most expiries that one thread takes in a row. */
    private static final int RUN = 10;

    /** Returns each expiry's exact tangents of the solver. */
    static List<ExpiryTangents> of(SheetMesh mesh, double[] theta, double[] tau) {
        DupireSolver solver = mesh.solver();
        double[][] sigma = mesh.sigma(theta);
        solver.keepStages();
        solver.solve(tau, sigma);
        int runs = (sigma.length + RUN - 1) / RUN;
        return Parallel.map(
                        runs,
                        run -> ofRun(mesh, solver, sigma, run * sigma.length / runs, (run + 1) * sigma.length / runs))
                .stream()
                .flatMap(List::stream)
                .toList();
    }

    private static List<ExpiryTangents> ofRun(SheetMesh mesh, DupireSolver solver, double[][] sigma, int from, int to) {
        int knots = mesh.knots();
        int width = mesh.width();
        double[][] work = new double[mesh.grid().size()][2 * width];
        double[][] before = work;
        List<ExpiryTangents> all = new ArrayList<>();
        int first = Math.max(0, from - 1);
        for (int e = first; e < to; e++) {
            double[][] x = new double[work.length][];
            for (int node = 0; node < x.length; node++) {
                x[node] = new double[2 * width];
                System.arraycopy(before[node], 0, x[node], width, knots);
            }
            solver.tangents(e, x, work, e == first ? width : 2 * width);
            double[] slopes = Arrays.stream(sigma[e]).map(mesh.bounds()::slope).toArray();
            for (double[] node : x) {
                for (int k = 0; k < knots; k++) {
                    node[k] *= slopes[k];
                }
            }
            if (e >= from) {
                Block undo = e == 0 ? new Block(width, width) : undo(x, mesh.probes(e), solver.timeValue(e));
                all.add(new ExpiryTangents(undo, x, solver.timeValue(e)));
            }
            before = x;
        }
        return all;
    }

    /** Projects the carried tangents on the slice's own, by least squares at the probes. */
    private static Block undo(double[][] x, int[] probes, double[] timeValue) {
        int width = x[0].length / 2;
        int knots = width - 1;
        double floor = SMALLEST_VALUE * Vectors.largest(timeValue);
        Block own = new Block(Block.padded(probes.length), width);
        Block carried = new Block(Block.padded(probes.length), width);
        for (int p = 0; p < probes.length; p++) {
            double weight = 1 / (Math.abs(timeValue[probes[p]]) + floor);
            for (int k = 0; k < knots; k++) {
                own.add(p, k, weight * x[probes[p]][k]);
                carried.add(p, k, weight * x[probes[p]][width + k]);
            }
        }
        Block normal = Block.inner(own, own);
        double ridge = RIDGE * (own.dot(own) + carried.dot(carried));
        for (int k = 0; k < width; k++) {
            normal.add(k, k, ridge);
        }
        Block root = normal.inverseCholesky();
        return new Block(width, width).addInner(-1, root, Block.product(root, Block.inner(own, carried)));
    }
}
