package mcx.gms.kms;

import java.util.function.Supplier;

/**
 * A certificate or a key set in a response. It is read on demand, so that a faulty one spoils no other, and a revoked one
 * needs no keys.
 *
 * @param subject as in {@link Dated}
 */
record Listed<T>(String subject, boolean revoked, Supplier<Validity> validity, Supplier<T> value) {
    boolean revokes(Dated<T> held) {
        return revoked && subject.equals(held.subject());
    }

    Dated<T> read() {
        return new Dated<>(subject, validity.get(), value.get());
    }
}
