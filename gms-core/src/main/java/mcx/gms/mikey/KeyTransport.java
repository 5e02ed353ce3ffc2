package mcx.gms.mikey;

import java.time.Instant;
import java.util.List;
import java.util.Optional;

/** A key with its parameters, on its way into or out of a MIKEY message (TS 33.180 5.2, E.2, E.4). */
public record KeyTransport(Key key, KeyParameters parameters) {
    /** One payload, less the type of the next. */
    private record Payload(int type, Bytes content) {
        Payload(int type, int kind, Bytes... rest) {
            this(type, Bytes.join(Bytes.number(kind, 1), Bytes.join(rest)));
        }
    }

    /** SRTP with AES-GCM: a key of 16 octets, a salt of 12 and a tag of 16, as triples of type, length and value. */
    private static final Bytes SRTP_POLICY =
            Bytes.hex("000106" + "010110" + "020104" + "04010C" + "050100" + "060100" + "120104" + "130100" + "140110");

    /** Decrypts a message whose signature the caller has checked. */
    public static KeyTransport open(MikeyMessage message, KeySet receiver) {
        Bytes secret = Sakke.decrypt(
                receiver.kms().encryptionKey(), receiver.uid(), receiver.decryptionKey(), message.encapsulated());
        return new KeyTransport(
                new Key(bundleId(new Key(message.bundleId(), secret), receiver.user()), secret),
                message.parameters()
                        .map(extension -> KeyParameters.open(extension, secret))
                        .orElse(KeyParameters.NONE));
    }

    /** With the key parameters in their default form. */
    public Bytes seal(
            KeySet sender, String receiver, KmsCertificate receiverKms, Instant now, Optional<MikeyMessage> earlier) {
        return seal(sender, receiver, receiverKms, now, earlier, ParametersForm.DEFAULT);
    }

    /**
     * The message for one receiver. Both parties are named by their UIDs.
     *
     * @param now in the key period of the sender's key set
     * @param earlier a message with the same key. Its encryption is used again if it was for the same UID
     */
    public Bytes seal(
            KeySet sender,
            String receiver,
            KmsCertificate receiverKms,
            Instant now,
            Optional<MikeyMessage> earlier,
            ParametersForm form) {
        Bytes uid = receiverKms.uid(receiver, receiverKms.periodAt(now));
        Bytes encapsulated = earlier.filter(old -> uid.equals(old.identities().get(MikeyMessage.RESPONDER_UID)))
                .map(MikeyMessage::encapsulated)
                .orElseGet(() -> Sakke.encrypt(receiverKms.encryptionKey(), uid, key.secret()));
        int bundleId = bundleId(key, receiver);
        List<Payload> payloads = List.of(
                new Payload(
                        MikeyMessage.TIMESTAMP,
                        0,
                        Bytes.number((now.getEpochSecond() + KmsCertificate.SECONDS_BEFORE_1970) << 32, 8)),
                new Payload(MikeyMessage.RAND, 16, Bytes.random(16)),
                identity(MikeyMessage.INITIATOR_UID, sender.uid()),
                identity(MikeyMessage.RESPONDER_UID, uid),
                identity(MikeyMessage.INITIATOR_KMS, Bytes.utf8(sender.kms().uri())),
                identity(MikeyMessage.RESPONDER_KMS, Bytes.utf8(receiverKms.uri())),
                new Payload(MikeyMessage.POLICY, 0, Bytes.number(0, 1), SRTP_POLICY.counted()),
                new Payload(MikeyMessage.SAKKE, 1, Bytes.number(2, 1), encapsulated.counted()),
                new Payload(
                        MikeyMessage.EXTENSION,
                        MikeyMessage.KEY_PARAMETERS,
                        parameters.seal(key, bundleId, now, form).counted()));
        // Version 1, SAKKE, the next payload, HMAC-SHA-256; then no crypto session, in an empty map.
        Bytes signed = Bytes.join(Bytes.hex("011A0501"), Bytes.number(bundleId, 4), Bytes.hex("0001"));
        for (int i = 0; i < payloads.size(); i++) {
            int next = i + 1 < payloads.size() ? payloads.get(i + 1).type() : MikeyMessage.SIGN;
            signed = Bytes.join(signed, Bytes.number(next, 1), payloads.get(i).content());
        }
        signed = Bytes.join(signed, Bytes.number(MikeyMessage.SIGNATURE_HEADER, 2));
        return Bytes.join(signed, Eccsi.sign(sender.kms().authenticationKey(), sender.uid(), sender.signing(), signed));
    }

    private static int bundleId(Key key, String user) {
        return key.isFor(Key.Purpose.GMK) ? Derivations.salted(key.id(), key.secret(), user) : key.id();
    }

    private static Payload identity(int role, Bytes value) {
        return new Payload(MikeyMessage.IDENTITY, role, Bytes.number(1, 1), value.counted());
    }
}
