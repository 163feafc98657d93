package io.volstream.model.kernel.stored;

/** Something that is stored as one entry. Parts that are equal need not be written again. */
public interface Part {
    /** Writes all that is needed to make the part again, bit for bit. */
    void write(Encoder out);
}
