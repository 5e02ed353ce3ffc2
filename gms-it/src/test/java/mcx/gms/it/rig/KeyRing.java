package mcx.gms.it.rig;

import static java.nio.charset.StandardCharsets.UTF_8;
import static mcx.gms.it.rig.Octets.fixed;
import static mcx.gms.it.rig.Octets.hex;
import static mcx.gms.it.rig.Octets.join;
import static mcx.gms.it.rig.Octets.number;
import static mcx.gms.it.rig.Octets.shortest;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.security.SecureRandom;
import java.time.Clock;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import javax.crypto.Cipher;
import org.bouncycastle.asn1.x9.X9ECParameters;
import org.bouncycastle.crypto.digests.SHA256Digest;
import org.bouncycastle.crypto.ec.CustomNamedCurves;
import org.bouncycastle.crypto.params.ECCSIPrivateKeyParameters;
import org.bouncycastle.crypto.params.ECCSIPublicKeyParameters;
import org.bouncycastle.crypto.params.ParametersWithRandom;
import org.bouncycastle.crypto.signers.ECCSISigner;

/** A user's keys from a KMS, with which it opens the server's MIKEY messages and makes its own. Signatures are Bouncy Castle's. */
public final class KeyRing {
    public static final String KMS_PATH = "keymanagement/identity/v1/";
    private static final long SINCE_1900 = 2_208_988_800L;
    private static final X9ECParameters P256 = CustomNamedCurves.getByName("P-256");

    /** What one message says. */
    public record Key(String secret, long id, String group, boolean revoked) {
        public Key revocation() {
            return new Key(secret, id, group, true);
        }
    }

    private final String user;
    private final String gms;
    private final Xcap kms;
    private final Clock clock;
    private final Xml certificate;
    private final Map<String, Key> opened = new HashMap<>();
    private final Map<String, byte[]> fetched = new HashMap<>();
    /** The message type and the identifier of the ciphertext, and then that of the key parameters if they have one. */
    private List<Integer> identifiers = List.of(0x43, 0);

    public KeyRing(String user, ServerUnderTest kms, String gms) {
        this.user = user;
        this.gms = gms;
        this.kms = new Xcap(kms).bearer(kms.token(user));
        this.clock = kms.clock();
        this.certificate = ask("init");
        own("UserDecryptKey", 0);
    }

    /** Takes key parameters only as an information element, and with these identifiers. */
    public KeyRing expectingFramed(int messageType, int payloadIei, int parametersIei) {
        identifiers = List.of(messageType, payloadIei, parametersIei);
        return this;
    }

    public static String address(GroupXml group, String element) {
        return "org.3gpp.MCPTT-GKTP/global/byGroupID/" + group.id() + "/~~/group/list-service/" + element
                + "?xmlns(mgktp=urn:3gpp:ns:mcpttGKTP:1.0)";
    }

    public static String address(GroupXml group) {
        return address(group, "mgktp:GKTPs");
    }

    /** The keys in the next NOTIFY that has any. */
    public List<Key> next(Call subscription) {
        return in(Stream.generate(subscription::next)
                .limit(4)
                .map(Message::xml)
                .filter(xml -> !xml.elements("GKTP").isEmpty())
                .findFirst()
                .orElseThrow());
    }

    public List<Key> in(Xml notified) {
        return notified.texts("GKTP").stream()
                .map(text -> opened.computeIfAbsent(text, message -> open(hex(message))))
                .toList();
    }

    private Key open(byte[] message) {
        ByteBuffer in = ByteBuffer.wrap(message);
        Map<Integer, byte[]> payloads = new HashMap<>();
        in.position(10);
        int type = in.get(2);
        while (type != 4) {
            int next = in.get();
            int kind = in.get();
            int length = switch (type) {
                case 5 -> 8;
                case 11 -> kind;
                case 21 -> in.getShort();
                default -> in.position(in.position() + 1).getShort();
            };
            payloads.put(type, take(in, length));
            type = next;
        }
        long period = period(number(Arrays.copyOf(payloads.get(5), 4)).longValue());
        assertThat(in.getShort()).isEqualTo((short) 0x2081);
        ECCSISigner verifier = signer(gms, period);
        verifier.init(
                false,
                new ECCSIPublicKeyParameters(
                        P256.getCurve().decodePoint(Arrays.copyOfRange(message, message.length - 65, message.length))));
        verifier.update(message, 0, in.position());
        assertThat(verifier.verifySignature(take(in, 129)))
                .as("signed by %s", gms)
                .isTrue();

        byte[] secret = PlainSakke.decrypt(
                hex(value("PubEncKey")), uid(user, period), own("UserDecryptKey", period), payloads.get(26));
        byte[] bundle = Arrays.copyOfRange(message, 4, 8);
        byte[] plain = parameters(payloads.get(21), Octets.derive(secret, 0x53, bundle));
        long salt = plain[0] == 0
                ? number(Octets.derive(secret, 0x50, user.getBytes(UTF_8))).longValue() & 0x0FFF_FFFF
                : 0;
        assertThat(bundle[0] >> 4).as("the purpose").isEqualTo(plain[0]);
        return new Key(
                HexFormat.of().formatHex(secret),
                number(bundle).longValue() ^ salt,
                new String(plain, 23, plain.length - 23, UTF_8),
                plain[4] == 0);
    }

    private byte[] parameters(byte[] extension, byte[] key) {
        assertThat(List.of(extension[0] & 0xFF, extension[32] & 0xFF)).isEqualTo(identifiers.subList(0, 2));
        byte[] plain = Octets.gcm(
                Cipher.DECRYPT_MODE,
                key,
                Arrays.copyOfRange(extension, 12, 28),
                Arrays.copyOf(extension, 32),
                Arrays.copyOfRange(extension, 35, extension.length));
        if (identifiers.size() == 2) {
            return plain;
        }
        assertThat(plain).startsWith(join(fixed(identifiers.get(2), 1), fixed(plain.length - 3, 2)));
        return Arrays.copyOfRange(plain, 3, plain.length);
    }

    /** The upload of a client-server key, with both parties hidden. */
    public byte[] upload(byte[] secret, byte[] id, byte[] random, String server) {
        long now = clock.instant().getEpochSecond() + SINCE_1900;
        long period = period(now);
        byte[] signed = join(
                hex("011a0501"),
                id,
                hex("0001" + "0b00"),
                fixed(now & 0xFFFF_FFFFL, 4),
                new byte[4],
                hex("0e10"),
                random,
                hex("0e08010020"),
                uid(user, period),
                hex("1a09010020"),
                uid(server, period),
                hex("0401020111"),
                PlainSakke.encrypt(hex(value("PubEncKey")), uid(server, period), secret),
                hex("2081"));
        Xml keys = ask("keyprov");
        int index = keys.texts("KeyPeriodNo").indexOf(String.valueOf(period));
        ECCSISigner signer = signer(user, period);
        signer.init(
                true,
                new ParametersWithRandom(
                        new ECCSIPrivateKeyParameters(
                                number(hex(keys.texts("UserSigningKeySSK").get(index))),
                                new ECCSIPublicKeyParameters(P256.getCurve()
                                        .decodePoint(hex(
                                                keys.texts("UserPubTokenPVT").get(index))))),
                        new SecureRandom()));
        signer.update(signed, 0, signed.length);
        return join(signed, Unchecked.get(signer::generateSignature));
    }

    private ECCSISigner signer(String identity, long period) {
        return new ECCSISigner(
                P256.getCurve().decodePoint(hex(value("PubAuthKey"))), P256, new SHA256Digest(), uid(identity, period));
    }

    /** Key sets are kept, since the KMS gives none for a period that is over. */
    private byte[] own(String name, long period) {
        Xml keys = ask("keyprov");
        for (int i = 0; i < keys.texts(name).size(); i++) {
            fetched.put(
                    name + keys.texts("KeyPeriodNo").get(i),
                    hex(keys.texts(name).get(i)));
        }
        return fetched.get(name + period);
    }

    private byte[] uid(String identity, long period) {
        return Octets.sha256(Octets.parameters(
                0,
                "MIKEY-SAKKE-UID".getBytes(UTF_8),
                identity.getBytes(UTF_8),
                value("KmsUri").getBytes(UTF_8),
                shortest(Long.parseLong(value("UserKeyPeriod"))),
                shortest(Long.parseLong(value("UserKeyOffset"))),
                shortest(period)));
    }

    private long period(long secondsSince1900) {
        return (secondsSince1900 - Long.parseLong(value("UserKeyOffset"))) / Long.parseLong(value("UserKeyPeriod"));
    }

    private String value(String name) {
        return certificate.texts(name).get(0);
    }

    private Xml ask(String request) {
        return kms.send("POST", KMS_PATH + request, new byte[0]).expect(200).xml();
    }

    private static byte[] take(ByteBuffer in, int length) {
        byte[] taken = new byte[length];
        in.get(taken);
        return taken;
    }
}
