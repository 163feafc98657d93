package io.volstream.model.fit.tikhonov;

import io.volstream.model.fit.mesh.SheetMesh;
import io.volstream.model.fit.mesh.SigmaBounds;
import io.volstream.model.fit.mesh.SlicePlan;
import io.volstream.model.kernel.stored.Decoder;
import io.volstream.model.kernel.stored.Encoder;
import java.util.List;

/** All that defines one sheet's functional besides its prices: the mesh, the penalty's weights and the noise. */
public final class SheetPlan {
    private final SheetMesh mesh;
    private final TikhonovPenalty penalty;
    private final double[] weights;
    private final List<Noise> noise;

    /** Takes a weight for each of the penalty's terms, and the noise of each slice's prices. */
    public SheetPlan(SheetMesh mesh, double[] weights, List<Noise> noise) {
        this(mesh, new TikhonovPenalty(mesh.slices(), mesh.bounds()), weights, noise);
    }

    private SheetPlan(SheetMesh mesh, TikhonovPenalty penalty, double[] weights, List<Noise> noise) {
        this.mesh = mesh;
        this.penalty = penalty;
        this.weights = weights;
        this.noise = noise;
    }

    /** Returns a plan on the same mesh. */
    public SheetPlan with(double[] newWeights, List<Noise> newNoise) {
        return new SheetPlan(mesh, penalty, newWeights, newNoise);
    }

    /** Returns this plan on a mesh with twice the nodes. */
    public SheetPlan refined() {
        return new SheetPlan(mesh.refined(), penalty, weights, noise);
    }

    /** Returns the mesh. */
    public SheetMesh mesh() {
        return mesh;
    }

    /** Returns the penalty. */
    public TikhonovPenalty penalty() {
        return penalty;
    }

    /** Returns the weight of each of the penalty's terms. */
    public double[] weights() {
        return weights;
    }

    /** Returns the noise of each slice's prices. */
    public List<Noise> noise() {
        return noise;
    }

    public void write(Encoder out) {
        out.list(mesh.slices(), slice -> slice.write(out))
                .number(mesh.bounds().min())
                .number(mesh.bounds().max())
                .number(mesh.gridStep())
                .numbers(weights);
        out.list(noise, one -> one.write(out));
    }

    public static SheetPlan read(Decoder in) {
        SheetMesh mesh = new SheetMesh(
                in.list(() -> SlicePlan.read(in)), new SigmaBounds(in.number(), in.number()), in.number());
        return new SheetPlan(mesh, in.numbers(), in.list(() -> Noise.read(in)));
    }
}
