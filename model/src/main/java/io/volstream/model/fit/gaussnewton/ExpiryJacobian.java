package io.volstream.model.fit.gaussnewton;

import io.volstream.model.fit.mesh.SheetMesh;
import io.volstream.model.kernel.matrix.Block;
import io.volstream.model.kernel.pde.StrikeGrid;

/**
 * How one expiry's weighted prices depend on the variables z of {@link ExpiryTangents}: they change by {@code own z(e) +
 * rest z(e-1)}.
 *
 * @param own by price and unknown, the derivative by this slice
 * @param rest by price and unknown, the small effect of the previous z that this slice cannot cancel
 * @param onDiagonal what the prices add to this slice's block of the Hessian
 * @param beside and to the block between it and the previous slice
 * @param onPrevious and to the previous slice's
 */
record ExpiryJacobian(Block own, Block rest, Block onDiagonal, Block beside, Block onPrevious) {

    /** Reads the tangents at some strikes, where the future is adjusted by a factor phi. */
    static ExpiryJacobian of(SheetMesh mesh, ExpiryTangents tangents, Linearisation.Rows rows, double phi) {
        int count = rows.strikes().length;
        int knots = mesh.knots();
        int width = mesh.width();
        Block own = new Block(Block.padded(count), width);
        Block rest = new Block(Block.padded(count), width);
        StrikeGrid.Stencil stencil = mesh.grid().stencil();
        double[] timeValue = tangents.timeValue();
        for (int i = 0; i < count; i++) {
            double strike = Math.abs(rows.strikes()[i]) / phi;
            int sign = rows.strikes()[i] > 0 ? 1 : -1;
            double weight = phi * rows.weights()[i];
            stencil.moveTo(strike);
            for (int k = 0; k < knots; k++) {
                own.add(i, k, weight * stencil.read(tangents.byNode(), k));
                rest.add(i, k, weight * stencil.read(tangents.byNode(), width + k));
            }
            own.add(i, knots, weight * (stencil.price(timeValue, sign) - strike * stencil.slope(timeValue, sign)));
        }
        rest.addProduct(1, own, tangents.undo());
        return new ExpiryJacobian(own, rest, Block.inner(own, own), Block.inner(own, rest), Block.inner(rest, rest));
    }
}
