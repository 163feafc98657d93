package io.volstream.bench;

import io.volstream.model.fit.mesh.SlicePlan;
import io.volstream.model.kernel.matrix.BandCholesky;
import io.volstream.model.kernel.matrix.Block;
import io.volstream.model.kernel.matrix.BlockBand;
import java.time.Duration;
import java.util.Random;
import java.util.function.DoubleSupplier;
import org.ejml.data.DMatrixRMaj;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.RandomMatrices_DDRM;
import org.ejml.dense.row.factory.LinearSolverFactory_DDRM;
import org.ejml.interfaces.linsol.LinearSolver;
import org.ejml.ops.DConvertMatrixStruct;
import org.ejml.sparse.FillReducing;
import org.ejml.sparse.csc.factory.LinearSolverFactory_DSCC;

/** The hand-written matrix kernels against EJML, at the shapes of WTI's Hessian. Both must give the same number. */
final class KernelBench {
    private static final int SIZE = SlicePlan.USUAL_KNOTS + 1;
    private static final int BLOCKS = 19;
    private static final int WIDTH = 2;
    private static final int ORDER = SIZE * BLOCKS;

    private KernelBench() {}

    static void run() {
        Random random = new Random(1);
        Table.head("Kernel", "Volstream, microseconds", "EJML, microseconds", "Times faster");
        DMatrixRMaj square = RandomMatrices_DDRM.rectangle(SIZE, SIZE, random);
        DMatrixRMaj other = square.copy();
        Block block = new Block(SIZE, SIZE);
        for (int i = 0; i < SIZE * SIZE; i++) {
            block.add(i / SIZE, i % SIZE, square.get(i));
        }
        compare(
                "Product of two blocks of " + SIZE,
                () -> Block.product(block, block).get(1, 2),
                () -> CommonOps_DDRM.mult(square, other, new DMatrixRMaj(SIZE, SIZE))
                        .get(1, 2));

        DMatrixRMaj dense = new DMatrixRMaj(ORDER, ORDER);
        BlockBand band = new BlockBand(BLOCKS, SIZE, WIDTH);
        for (int i = 0; i < ORDER; i++) {
            for (int j = Math.max(0, i / SIZE - WIDTH) * SIZE; j <= i; j++) {
                double value = i == j ? ORDER : random.nextDouble();
                dense.set(i, j, value);
                dense.set(j, i, value);
                band.add(i, j, value);
                band.add(j, i, i == j ? 0 : value);
            }
        }
        DMatrixRMaj right = RandomMatrices_DDRM.rectangle(ORDER, 1, random);
        DMatrixSparseCSC sparse = DConvertMatrixStruct.convert(dense, (DMatrixSparseCSC) null, 0);
        var sparseSolver = LinearSolverFactory_DSCC.cholesky(FillReducing.NONE);
        sparseSolver.setA(sparse);
        sparseSolver.setStructureLocked(true);
        var denseSolver = LinearSolverFactory_DDRM.chol(ORDER);
        DoubleSupplier ours = () -> new BandCholesky(copyOf(band)).solve(right.data.clone())[0];
        compare("Factorise and solve, against sparse Cholesky", ours, () -> {
            sparseSolver.setA(sparse);
            return solve(sparseSolver, right);
        });
        compare("Factorise and solve, against dense Cholesky", ours, () -> {
            denseSolver.setA(dense.copy());
            return solve(denseSolver, right);
        });
        BandCholesky factors = new BandCholesky(copyOf(band));
        compare(
                "Solve with kept factors, against sparse Cholesky",
                () -> factors.solve(right.data.clone())[0],
                () -> solve(sparseSolver, right));
    }

    private static double solve(LinearSolver<?, DMatrixRMaj> solver, DMatrixRMaj right) {
        DMatrixRMaj solution = new DMatrixRMaj(ORDER, 1);
        solver.solve(right.copy(), solution);
        return solution.get(0);
    }

    private static BlockBand copyOf(BlockBand band) {
        BlockBand copy = new BlockBand(BLOCKS, SIZE, WIDTH);
        for (int i = 0; i < BLOCKS; i++) {
            for (int j = Math.max(0, i - WIDTH); j <= i; j++) {
                copy.block(i, j).add(band.block(i, j));
            }
        }
        return copy;
    }

    private static void compare(String name, DoubleSupplier ours, DoubleSupplier theirs) {
        Sample ourTimes = new Sample();
        Sample theirTimes = new Sample();
        long end = System.nanoTime() + Duration.ofSeconds(2).toNanos();
        while (System.nanoTime() < end) {
            double ourValue = ourTimes.time(ours::getAsDouble);
            double theirValue = theirTimes.time(theirs::getAsDouble);
            if (!(Math.abs(ourValue / theirValue - 1) < 1e-9)) {
                throw new IllegalStateException(name + " gives " + ourValue + " against EJML's " + theirValue);
            }
        }
        Table.row(name, 1000 * ourTimes.median(), 1000 * theirTimes.median(), theirTimes.median() / ourTimes.median());
    }
}
