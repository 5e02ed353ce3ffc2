package mcx.gms.it.rules;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.function.UnaryOperator;
import mcx.gms.it.rig.Installation;
import mcx.gms.it.rig.KmsKey;
import mcx.gms.it.rig.PublishedSchemas;
import mcx.gms.it.rig.Unchecked;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A KMS that signs its responses, and wraps key sets under a transport key (TS 33.180 D.1, 9.3). */
class KmsProtectionTest extends OutsideKmsScenario {
    private static final KmsKey TRANSPORT = new KmsKey(0xF1223344, "0123456789abcdef".repeat(4), true);
    private static final KmsKey INTEGRITY = new KmsKey(7, "fedcba9876543210".repeat(2), true);
    private static final KmsKey OTHER = new KmsKey(0x55667788, "55".repeat(32), true);
    private static final String UNSIGNED = "It is not signed";
    private static final String WRONG = "The signature is not that of";

    @BeforeEach
    void shareTheTransportKey() {
        carrier.configure(
                "gms.kms.transport-key-file=" + carrier.file("transport.key", TRANSPORT.secret() + "\r\n"),
                "gms.kms.transport-key-id=0xF1223344");
    }

    @Test
    void eachKnownWayToSignAndWrapIsAccepted() {
        carrier.start();
        assertFailing(UNSIGNED);
        assertAccepted(response -> TRANSPORT.sign(TRANSPORT.wrap(response)));
        assertKeysAreMade();

        KmsKey direct = TRANSPORT.asItIs();
        for (UnaryOperator<String> way : List.<UnaryOperator<String>>of(
                direct::signWhole,
                response -> direct.sign(direct.wrapAsRfc5649(response)),
                response -> "\uFEFF" + TRANSPORT.sign(response).replace("<KeyPeriodNo>", "<KeyPeriodNo><!-- a -->"))) {
            assertRefused(UNSIGNED, UnaryOperator.identity());
            assertAccepted(way);
        }
    }

    @Test
    void onlyWhatTheKeyHasSignedCounts() {
        kms.rewrite(response -> TRANSPORT.sign(TRANSPORT.wrap(response)));
        carrier.start();
        assertKeysAreMade();
        String early = TRANSPORT.sign(revoked(kms.plain("init")));

        // Each of these revokes the certificate, if it is believed.
        assertRefused(UNSIGNED, response -> KmsKey.envelope("", revoked(response)));
        assertRefused(
                WRONG + " gms.kms.transport-key-file. It names the key 'VWZ3iA=='",
                response -> OTHER.sign(revoked(response)));
        assertRefused("changed since it was signed", response -> revoked(TRANSPORT.sign(response)));
        assertRefused(
                "one KmsResponse",
                response -> TRANSPORT.sign(response).replace("<KmsResponse", revoked(response) + "<KmsResponse"));
        assertRefused("must refer to", response -> moved(response, revoked(response)));
        assertRefused("changed since it was signed", response -> moved(response, KmsKey.withId(revoked(response))));
        assertRefused("must use", KmsProtectionTest::signedInPart);
        assertRefused("no KmsInit", response -> TRANSPORT.sign(revoked(response).replace("KmsInit", "KmsCertCache")));
        assertRefused("minutes from this node's clock", response -> early);
        assertKeysAreMade();
        assertAccepted(response -> TRANSPORT
                .signWhole(response)
                .replace("</Signature>", "<Object>" + revoked(response) + "</Object></Signature>"));

        assertRefused("cannot be unwrapped", response -> TRANSPORT.sign(OTHER.wrap(response)));
        assertRefused(
                "kw-aes256", response -> TRANSPORT.sign(TRANSPORT.wrap(response).replace("kw-aes256", "rsa-1_5")));
        assertKeysAreMade();
        assertThat(carrier.log() + overview()).doesNotContainIgnoringCase(TRANSPORT.secret());
    }

    @Test
    void anIntegrityKeySignsInPlaceOfTheTransportKey() {
        String base64 = Base64.getEncoder().encodeToString(HexFormat.of().parseHex(INTEGRITY.secret()));
        kms.rewrite(response -> TRANSPORT.sign(TRANSPORT.wrap(response)));
        carrier.configure(
                        "gms.kms.integrity-key-file=" + carrier.file("integrity.key", base64),
                        "gms.kms.integrity-key-id=7")
                .start();

        assertFailing(WRONG + " gms.kms.integrity-key-file");
        assertAccepted(response -> INTEGRITY.sign(TRANSPORT.wrap(response)));
        assertKeysAreMade();
    }

    @Test
    @Tag("interop")
    void whatXmlsecSignsAndOpensslWrapsIsValidAndAccepted(@TempDir Path directory) {
        UnaryOperator<String> protecting =
                response -> byXmlsec(directory, TRANSPORT.wrap(response, key -> byOpenssl(directory, response, key)));
        for (String request : List.of("init", "keyprov", "certcache")) {
            String plain = kms.plain(request);
            for (String response : List.of(
                    plain,
                    protecting.apply(plain),
                    TRANSPORT.sign(TRANSPORT.wrap(plain)),
                    TRANSPORT.signWhole(plain))) {
                assertThat(PublishedSchemas.faultIn(response)).as(response).isEmpty();
            }
        }
        assertThat(PublishedSchemas.faultIn(kms.plain("keyprov").replace("KeyPeriodNo", "Period")))
                .isPresent();

        carrier.start();
        assertFailing(UNSIGNED);
        assertAccepted(protecting);
        assertKeysAreMade();
    }

    private static String revoked(String response) {
        return response.replace("<UserIdFormat>", "<Revoked>true</Revoked><UserIdFormat>");
    }

    /** The signed response is hidden in its signature, and another takes its place. */
    private static String moved(String response, String other) {
        String signed = KmsKey.withId(response);
        String signature = TRANSPORT.signature(response, "#response", "", signed);
        return KmsKey.envelope(
                "", other + signature.replace("</Signature>", "<Object>" + signed + "</Object></Signature>"));
    }

    /** A good signature, with a transform that leaves everything out. */
    private static String signedInPart(String response) {
        String nothing =
                "<Transform Algorithm=\"http://www.w3.org/TR/1999/REC-xpath-19991116\"><XPath>false()</XPath></Transform>";
        return KmsKey.envelope(
                "", KmsKey.withId(revoked(response)) + TRANSPORT.signature(response, "#response", nothing, ""));
    }

    /** Indented, over the whole document, and in exclusive canonical form. */
    private static String byXmlsec(Path directory, String response) {
        String exclusive = "http://www.w3.org/2001/10/xml-exc-c14n#";
        String template = TRANSPORT
                .signature(response, "", KmsKey.ENVELOPED + "<Transform Algorithm=\"" + exclusive + "\"/>", "")
                .replaceAll("(Digest|Signature)Value>[^<]+<", "$1Value><")
                .replace("hmac-sha256\">", "hmac-sha256\"><HMACOutputLength>256</HMACOutputLength>");
        return Unchecked.get(() -> {
            Path key = Files.write(directory.resolve("key"), TRANSPORT.forIntegrity(response));
            Path in = Files.writeString(
                    directory.resolve("in.xml"),
                    KmsKey.envelope("", response + template).replaceAll("><(?!/)", ">\n  <"));
            Path out = directory.resolve("out.xml");
            Installation.succeed(
                    "xmlsec1", "--sign", "--hmackey", key.toString(), "--output", out.toString(), in.toString());
            return Files.readString(out);
        });
    }

    private static byte[] byOpenssl(Path directory, String response, byte[] key) {
        return Unchecked.get(() -> {
            Path in = Files.write(directory.resolve("plain"), KmsKey.padded(key));
            Path out = directory.resolve("wrapped");
            String wrappingKey = HexFormat.of().formatHex(TRANSPORT.forConfidentiality(response));
            Installation.succeed(
                    "openssl",
                    "enc",
                    "-id-aes256-wrap",
                    "-iv",
                    "A6".repeat(8),
                    "-K",
                    wrappingKey,
                    "-in",
                    in.toString(),
                    "-out",
                    out.toString());
            return Files.readAllBytes(out);
        });
    }
}
