package mcx.gms.keys;

import java.time.Instant;
import java.util.Optional;
import mcx.gms.identity.McpttId;
import mcx.gms.kms.KeyMaterial;
import mcx.gms.mikey.Bytes;
import mcx.gms.mikey.ParametersForm;

/**
 * A stored key, with one recipient's payload if that has been made.
 *
 * <p>A key is made when a subscriber first needs it. The removal of a member, its age or a request revokes it. It is
 * deleted with its group, or when two later keys have been revoked.
 */
public record GroupKey(long row, Slot slot, int keyId, Bytes ciphertext, boolean revoked, Optional<Payload> payload) {
    /**
     * A MIKEY message.
     *
     * @param revoked what it says of its key
     * @param kms what it was made with, as {@link #makings} writes it
     * @param validUntil the end of its key period
     */
    public record Payload(
            long groupKey, McpttId recipient, boolean revoked, Bytes message, String kms, Instant validUntil) {
        /** The digest of the certificates, and then the form of the key parameters unless that is the default. */
        static String makings(KeyMaterial material, ParametersForm form) {
            return (material.digest() + " " + form.label()).strip();
        }

        private boolean isIn(ParametersForm form) {
            int space = kms.indexOf(' ');
            return form.label().equals(space < 0 ? "" : kms.substring(space + 1));
        }
    }

    /** A revocation holds the key itself, so it goes only to those who had that. */
    boolean lacksPayload(Instant now, ParametersForm form) {
        return payload.map(
                        made -> made.revoked() != revoked || !made.validUntil().isAfter(now) || !made.isIn(form))
                .orElse(!revoked);
    }
}
