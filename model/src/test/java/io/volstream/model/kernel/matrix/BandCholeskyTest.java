package io.volstream.model.kernel.matrix;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.hipparchus.linear.LUDecomposition;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;

class BandCholeskyTest {
    private static final int SIZE = 8;

    @Property(seed = "1", tries = 30)
    void solvesAndInvertsAsADenseLibraryDoes(
            @ForAll @IntRange(min = 1, max = 6) int count,
            @ForAll @IntRange(min = 1, max = 2) int width,
            @ForAll long seed) {
        Random random = new Random(seed);
        int n = count * SIZE;
        BlockBand band = new BlockBand(count, SIZE, width);
        RealMatrix dense = MatrixUtils.createRealMatrix(n, n);
        for (int i = 0; i < n; i++) {
            for (int j = Math.max(0, i / SIZE - width) * SIZE; j <= i; j++) {
                double value = i == j ? 15 : random.nextDouble(-1, 1);
                dense.setEntry(i, j, value);
                dense.setEntry(j, i, value);
                band.add(i, j, value);
                band.add(j, i, i == j ? 0 : value);
            }
        }
        RealMatrix inverse = new LUDecomposition(dense).getSolver().getInverse();
        double[] right = random.doubles(n).toArray();

        // The rows from some place on are first factorised wrongly, and then again.
        int from = random.nextInt(count + 1);
        BandCholesky factors = BandCholesky.of(
                        count,
                        SIZE,
                        width,
                        (i, j) -> i >= from && i == j
                                ? band.block(i, j).copy().add(band.block(i, j))
                                : band.block(i, j).copy())
                .from(from, band::block);

        assertThat(factors.solve(right.clone())).containsExactly(inverse.operate(right), within(1e-12));
        BlockBand near = factors.inverseWithinBand();
        for (int i = 0; i < n; i++) {
            for (int j = Math.max(0, i / SIZE - width) * SIZE; j <= i; j++) {
                assertThat(near.get(i, j)).isCloseTo(inverse.getEntry(i, j), within(1e-12));
            }
        }
    }
}
