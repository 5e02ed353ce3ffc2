package mcx.gms.kms;

import static java.util.stream.Collectors.joining;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.ResolverStyle;
import java.time.temporal.ChronoUnit;
import java.time.temporal.TemporalAccessor;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import javax.xml.namespace.QName;
import mcx.gms.identity.McpttId;
import mcx.gms.mikey.Bytes;
import mcx.gms.mikey.Eccsi;
import mcx.gms.mikey.KeySet;
import mcx.gms.mikey.KmsCertificate;
import mcx.gms.server.Refusal;
import mcx.gms.xml.XmlDocument;
import mcx.gms.xml.XmlElement;
import mcx.gms.xml.XmlText;

/** Reads and writes a {@code KmsResponse} (TS 33.180 D.3). */
public final class KmsXml {
    public static final String MEDIA_TYPE = "application/xml";
    private static final String NAMESPACE = "urn:3gpp:ns:mcsecKMSInterface:1.0";
    private static final int RSK_LENGTH = 257;
    private static final int SSK_LENGTH = 32;
    private static final int PVT_LENGTH = 65;

    /** The smart style takes 24:00:00, as XML Schema does. */
    private static final DateTimeFormatter DATE_TIME =
            DateTimeFormatter.ISO_DATE_TIME.withResolverStyle(ResolverStyle.SMART);

    private KmsXml() {}

    /** The usable certificates that are not revoked, at any depth. Neither their dates nor a signature are checked. */
    public static List<KmsCertificate> certificates(XmlDocument response) {
        return datedCertificates(response).stream().map(Dated::value).toList();
    }

    /** The key sets that are not revoked. They must be in plain form, and their dates are not checked. */
    public static List<KeySet> keySets(XmlDocument response, KmsCertificate kms) {
        return listedKeySets(requireSuccess(response.root()), kms, new WrappedKeys(Optional.empty())).stream()
                .filter(listed -> !listed.revoked())
                .map(listed -> listed.value().get())
                .toList();
    }

    static List<Dated<KmsCertificate>> datedCertificates(XmlDocument response) {
        return all(requireSuccess(response.root()), "KmsCertificate")
                .filter(element -> isSupported(element) && !isRevoked(element))
                .map(element -> listedCertificate(element).read())
                .toList();
    }

    static List<Listed<KmsCertificate>> listedCertificates(XmlElement response) {
        return all(response, "KmsCertificate").map(KmsXml::listedCertificate).toList();
    }

    static List<Listed<KeySet>> listedKeySets(XmlElement response, KmsCertificate kms, WrappedKeys wrapped) {
        return all(response, "KmsKeySet")
                .map(element -> listed(
                        "The key set of " + quoted(element, "UserUri") + " for the period "
                                + quoted(element, "KeyPeriodNo"),
                        element,
                        () -> new KeySet(
                                kms,
                                text(element, "UserUri"),
                                number(element, "KeyPeriodNo"),
                                secret(element, "UserDecryptKey", RSK_LENGTH, wrapped),
                                new Eccsi.Pair(
                                        secret(element, "UserSigningKeySSK", SSK_LENGTH, wrapped),
                                        secret(element, "UserPubTokenPVT", PVT_LENGTH, wrapped)))))
                .toList();
    }

    static XmlElement requireSuccess(XmlElement response) {
        all(response, "ErrorMsg").findFirst().ifPresent(error -> {
            throw Refusal.malformed("The KMS reports " + Refusal.quote(error.text()));
        });
        return response;
    }

    /** Refuses the response to another kind of request, in which another KMS's certificate could pass for the own. */
    static XmlElement requireMessage(XmlElement response, String kind) {
        if (all(response, "KmsMessage")
                .anyMatch(message -> !message.children().isEmpty() && !message.has(name(kind)))) {
            throw Refusal.malformed("The response has no " + kind);
        }
        return response;
    }

    /** An {@code xsd:dateTime}. One without a zone, as some KMSs write it, is taken for UTC. A space for the T, and an offset without its colon, have one meaning too. */
    static Optional<Instant> time(XmlElement parent, String name) {
        return optional(parent, name).map(text -> {
            try {
                String iso = text.replace(' ', 'T').replaceFirst("(:.*[+-]\\d\\d)(\\d\\d)$", "$1:$2");
                TemporalAccessor time = DATE_TIME.parseBest(iso, OffsetDateTime::from, LocalDateTime::from);
                return time instanceof LocalDateTime local ? local.toInstant(ZoneOffset.UTC) : Instant.from(time);
            } catch (DateTimeException e) {
                throw Refusal.malformed(name + " " + Refusal.quote(text) + " is not a date and time");
            }
        });
    }

    static QName name(String local) {
        return new QName(NAMESPACE, local);
    }

    static String response(McpttId user, String kmsUri, Instant now, String url, String kind, String content) {
        return XmlText.DECLARATION + "<KmsResponse xmlns=\"" + NAMESPACE
                + "\" xmlns:xsi=\"http://www.w3.org/2001/XMLSchema-instance\" Version=\"1.0.0\">"
                + element("UserUri", user) + element("KmsUri", kmsUri)
                + element("Time", now.truncatedTo(ChronoUnit.SECONDS)) + element("ClientReqUrl", url)
                + "<KmsMessage><" + kind + " Version=\"1.0.0\">" + content + "</" + kind
                + "></KmsMessage></KmsResponse>\n";
    }

    static String write(KmsCertificate kms, String role, Validity validity) {
        return "<KmsCertificate Version=\"1.1.0\" Role=\"" + role + "\">" + element("KmsUri", kms.uri())
                + validity.from().map(time -> element("ValidFrom", time)).orElse("")
                + validity.to().map(time -> element("ValidTo", time)).orElse("")
                + element("UserIdFormat", 2)
                + element("UserKeyPeriod", kms.period()) + element("UserKeyOffset", kms.offset())
                + element("PubEncKey", kms.encryptionKey().toHex())
                + element("PubAuthKey", kms.authenticationKey().toHex()) + element("ParameterSet", 1)
                + (kms.domains().isEmpty()
                        ? ""
                        : kms.domains().stream()
                                .map(domain -> element("KmsDomain", domain))
                                .collect(joining("", "<KmsDomainList>", "</KmsDomainList>")))
                + "</KmsCertificate>";
    }

    static String write(KeySet keys) {
        return "<KmsKeySet Version=\"1.1.0\">" + element("KmsUri", keys.kms().uri()) + element("UserUri", keys.user())
                + element("UserID", keys.uid().toHex())
                + element("KeyPeriodNo", keys.period()) + plainKey("UserDecryptKey", keys.decryptionKey())
                + plainKey("UserSigningKeySSK", keys.signing().ssk())
                + plainKey("UserPubTokenPVT", keys.signing().pvt()) + "</KmsKeySet>";
    }

    private static Listed<KmsCertificate> listedCertificate(XmlElement element) {
        return listed("The certificate of " + quoted(element, "KmsUri"), element, () -> {
            if (!isSupported(element)) {
                throw Refusal.malformed("Only UserIdFormat 2 and ParameterSet 1 are supported");
            }
            return new KmsCertificate(
                    text(element, "KmsUri"),
                    number(element, "UserKeyPeriod"),
                    number(element, "UserKeyOffset"),
                    key(element, "PubEncKey"),
                    key(element, "PubAuthKey"),
                    all(element, "KmsDomain").map(XmlElement::text).toList());
        });
    }

    private static <T> Listed<T> listed(String subject, XmlElement element, Supplier<T> value) {
        return new Listed<>(
                subject,
                isRevoked(element),
                () -> new Validity(time(element, "ValidFrom"), time(element, "ValidTo")),
                value);
    }

    private static boolean isSupported(XmlElement certificate) {
        return optional(certificate, "UserIdFormat").equals(Optional.of("2"))
                && optional(certificate, "ParameterSet").orElse("1").equals("1");
    }

    private static boolean isRevoked(XmlElement element) {
        return all(element, "Revoked").anyMatch(flag -> flag.text().matches("(?i)true|1"));
    }

    private static Stream<XmlElement> all(XmlElement parent, String name) {
        return parent.is(name(name))
                ? Stream.of(parent)
                : parent.children().stream().flatMap(child -> all(child, name));
    }

    private static Optional<String> optional(XmlElement parent, String name) {
        return parent.child(name(name)).map(XmlElement::text).filter(text -> !text.isEmpty());
    }

    private static String text(XmlElement parent, String name) {
        return optional(parent, name).orElseThrow(() -> Refusal.malformed("The KMS response has no " + name));
    }

    private static String quoted(XmlElement parent, String name) {
        return Refusal.quote(optional(parent, name).orElse(""));
    }

    private static long number(XmlElement parent, String name) {
        if (!text(parent, name).matches("\\d{1,12}")) {
            throw Refusal.malformed(name + " is not a number");
        }
        return Long.parseLong(text(parent, name));
    }

    private static Bytes key(XmlElement parent, String name) {
        return Bytes.hex(text(parent, name));
    }

    /** The content tells the form, since some KMSs leave out {@code xsi:type}. */
    private static Bytes secret(XmlElement keySet, String name, int length, WrappedKeys wrapped) {
        return keySet.child(name(name))
                .flatMap(content -> content.child(WrappedKeys.ENCRYPTED_KEY))
                .map(encrypted -> wrapped.open(encrypted, length))
                .orElseGet(() -> key(keySet, name));
    }

    private static String plainKey(String name, Bytes value) {
        return "<" + name + " xsi:type=\"KeyContentType\">" + value.toHex() + "</" + name + ">";
    }

    private static String element(String name, Object text) {
        return "<" + name + ">" + XmlText.escape(text.toString()) + "</" + name + ">";
    }
}
