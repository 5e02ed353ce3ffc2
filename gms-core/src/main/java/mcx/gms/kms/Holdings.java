package mcx.gms.kms;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import mcx.gms.identity.McpttId;
import mcx.gms.mikey.KeySet;
import mcx.gms.mikey.KmsCertificate;

/**
 * All that the server has accepted from its KMS, whether or not it is in force.
 *
 * @param own empty once the KMS has revoked its certificate
 */
record Holdings(Optional<Dated<KmsCertificate>> own, List<Dated<KmsCertificate>> others, List<Dated<KeySet>> keySets) {
    static final Holdings NONE = new Holdings(Optional.empty(), List.of(), List.of());

    /** What is in force at a time. */
    Optional<KeyMaterial> at(Instant time) {
        return own.filter(certificate -> certificate.validity().covers(time))
                .map(certificate -> new KeyMaterial(
                        certificate.value(), Dated.inForce(others, time), Dated.inForce(keySets, time)));
    }

    /** Empty unless the signer's key set is among what is in force. */
    Optional<KeyMaterial> forSigning(McpttId signer, Instant time) {
        return at(time).filter(material -> material.keysOf(signer, time).isPresent());
    }

    /** The later moments at which something of it expires. */
    Stream<Instant> endsAfter(Instant time) {
        return Stream.<Dated<?>>concat(Stream.concat(own.stream(), others.stream()), keySets.stream())
                .flatMap(each -> each.validity().end().stream())
                .filter(time::isBefore);
    }
}
