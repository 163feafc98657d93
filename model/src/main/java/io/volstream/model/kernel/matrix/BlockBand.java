package io.volstream.model.kernel.matrix;

import java.util.Arrays;

/** A symmetric matrix of square blocks, of which those on the diagonal and up to {@code width} below are kept. */
public final class BlockBand {
    final int size;
    final int width;
    private final Block[][] blocks;

    /** Makes a matrix of zeros with {@code count} blocks of {@code size} rows on its diagonal. */
    public BlockBand(int count, int size, int width) {
        this.size = size;
        this.width = width;
        blocks = new Block[count][];
        for (int row = 0; row < count; row++) {
            blocks[row] = new Block[Math.min(row, width) + 1];
            Arrays.setAll(blocks[row], below -> new Block(size, size));
        }
    }

    /** Returns the number of a block's rows. */
    public int size() {
        return size;
    }

    /** Returns the number of blocks on the diagonal. */
    public int count() {
        return blocks.length;
    }

    /** Returns the block itself, not a copy, at a place on or below the diagonal. */
    public Block block(int row, int column) {
        return blocks[row][row - column];
    }

    /** Returns one entry within the band. */
    public double get(int i, int j) {
        return i < j ? get(j, i) : block(i / size, j / size).get(i % size, j % size);
    }

    /** Adds to the entry (i, j). The caller adds to (j, i) too; what lies above the diagonal blocks is dropped. */
    public void add(int i, int j, double value) {
        if (i / size >= j / size) {
            block(i / size, j / size).add(i % size, j % size, value);
        }
    }
}
