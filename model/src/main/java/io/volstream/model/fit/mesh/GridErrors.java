package io.volstream.model.fit.mesh;

import io.volstream.model.kernel.black.Black;
import io.volstream.model.kernel.matrix.Vectors;
import io.volstream.model.kernel.pde.DupireSolver;
import io.volstream.model.kernel.pde.StrikeGrid;
import io.volstream.model.kernel.statistics.Significance;
import java.util.BitSet;

/** How much more time value four times a mesh's nodes give: a few basis points where sigma is jagged. Immutable. */
public final class GridErrors {
    private final double[][] errors;
    private final BitSet unresolved = new BitSet();

    /** Solves on both grids, for some unknowns and times to expiry. */
    public GridErrors(SheetMesh mesh, double[] theta, double[] tau) {
        SheetMesh finer = new SheetMesh(mesh.slices(), mesh.bounds(), mesh.gridStep() / 4);
        DupireSolver fine = finer.solver();
        DupireSolver coarse = mesh.solver();
        double[][] sigma = mesh.sigma(theta);
        fine.solve(tau, sigma);
        coarse.solve(tau, sigma);
        StrikeGrid grid = mesh.grid();
        StrikeGrid.Stencil stencil = finer.grid().stencil();
        errors = new double[tau.length][grid.size()];
        for (int j = 0; j < grid.size(); j++) {
            stencil.moveTo(Math.exp(grid.y(j)));
            for (int e = 0; e < errors.length; e++) {
                errors[e][j] = stencil.price(fine.timeValue(e), grid.y(j) < 0 ? -1 : 1) - coarse.timeValue(e)[j];
            }
        }
        for (int e = 0; e < errors.length; e++) {
            double atTheMoney = Black.otmPrice(0, mesh.slices().get(e).stdev());
            unresolved.set(e, Vectors.largest(errors[e]) > Significance.UNTRADEABLE * atTheMoney);
        }
    }

    /** Returns a slice's time values at the mesh's nodes, as the finer grid would have them. */
    public double[] corrected(int slice, double[] timeValue) {
        return Vectors.plus(timeValue, 1, errors[slice]);
    }

    /** Returns whether the mesh misses a slice's prices by enough to trade. The fit has then leant on its error. */
    public boolean isUnresolved(int slice) {
        return unresolved.get(slice);
    }

    /** Returns whether that is so of no slice. */
    public boolean areSlight() {
        return unresolved.isEmpty();
    }
}
