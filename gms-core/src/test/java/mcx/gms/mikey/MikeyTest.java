package mcx.gms.mikey;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.math.BigInteger;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import mcx.gms.server.Refusal;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.bouncycastle.math.ec.ECPoint;
import org.junit.jupiter.api.Test;

/** The values of RFC 6507 and RFC 6508 appendix A and of TS 33.180 F.2.1, and messages there and back. */
class MikeyTest {
    static final Bytes KSAK = Bytes.hex("012345");
    static final Bytes Z_SECRET = Bytes.hex("AFF429D35F84B110D094803B3595A6E2998BC99F");
    static final KmsCertificate KMS = new KmsCertificate(
            "kms.example.org", 2_592_000, 0, Sakke.publicKey(Z_SECRET), Eccsi.publicKey(KSAK), List.of());
    static final Instant NOW = Instant.parse("2014-01-26T10:07:14Z");

    private static final Bytes ID = Bytes.utf8("2011-02\0tel:+447700900123\0");
    private static final KeySet GMS = keys("sip:gms@example.org", NOW);
    private static final KeySet USER = keys("sip:user@example.org", NOW);
    private static final Bytes MESSAGE = new KeyTransport(Key.draw(Key.Purpose.GMK), KeyParameters.NONE)
            .seal(GMS, USER.user(), KMS, NOW, Optional.empty());

    static KeySet keys(String user, Instant time) {
        Bytes uid = KMS.uid(user, KMS.periodAt(time));
        return new KeySet(KMS, user, KMS.periodAt(time), Sakke.issue(Z_SECRET, uid), Eccsi.issue(KSAK, uid));
    }

    @Test
    void eccsiGivesTheValuesOfItsRfc() {
        Eccsi.Pair pair = Eccsi.issue(KSAK, ID, BigInteger.valueOf(0x23456));
        Bytes signature =
                Eccsi.sign(KMS.authenticationKey(), ID, pair, Bytes.utf8("message\0"), BigInteger.valueOf(0x34567));

        assertThat(KMS.authenticationKey().toHex())
                .isEqualTo("04" + "50D4670BDE75244F28D2838A0D25558A7A72686D4522D4C8273FB6442AEBFA93"
                        + "DBDD37551AFD263B5DFD617F3960C65A8C298850FF99F20366DCE7D4367217F4");
        assertThat(pair.ssk().toHex()).isEqualTo("23F374AE1F4033F3E9DBDDAAEF20F4CF0B86BBD5A138A5AE9E7E006B34489A0D");
        assertThat(signature.toHex())
                .isEqualTo("269D4C8FDEB66A74E4EF8C0D5DCC597DDFE6029C2AFFC4936008CD2CC1045D81"
                        + "E09B528D0EF8D6DF1AA3ECBF80110CFCEC9FC68252CEBB679F4134846940CCFD" + "04"
                        + "758A142779BE89E829E71984CB40EF758CC4AD775FC5B9A3E1C8ED52F6FA36D9"
                        + "A79D247692F4EDA3A6BDAB77D6AA6474A464AE4934663C5265BA7018BA091F79");
        assertThat(Eccsi.verify(KMS.authenticationKey(), ID, Bytes.utf8("message\0"), signature))
                .isTrue();
        assertThat(Eccsi.verify(KMS.authenticationKey(), ID, Bytes.utf8("massage\0"), signature))
                .isFalse();
    }

    @Test
    void sakkeGivesTheValuesOfItsRfc() {
        Bytes ssv = Bytes.hex("123456789ABCDEF0123456789ABCDEF0");
        Bytes rsk = Sakke.issue(Z_SECRET, ID);
        Bytes encapsulated = Sakke.encrypt(KMS.encryptionKey(), ID, ssv);

        assertThat(rsk.toHex())
                .isEqualTo("04" + "93AF67E5007BA6E6A80DA793DA300FA4B52D0A74E25E6E7B2B3D6EE9D18A9B5C"
                        + "5023597BD82D8062D34019563BA1D25C0DC56B7B979D74AA50F29FBF11CC2C93"
                        + "F5DFCA615E609279F6175CEADB00B58C6BEE1E7A2A47C4F0C456F05259A6FA94"
                        + "A634A40DAE1DF593D4FECF688D5FC678BE7EFC6DF3D6835325B83B2C6E69036B"
                        + "155F0A27241094B04BFB0BDFAC6C670A65C325D39A069F03659D44CA27D3BE8D"
                        + "F311172B554160181CBE94A2A783320CED590BC42644702CF371271E496BF20F"
                        + "588B78A1BC01ECBB6559934BDD2FB65D2884318A33D1A42ADF5E33CC5800280B"
                        + "28356497F87135BAB9612A17260424409AC15FEE996B744C332151235DECB0F5");
        assertThat(encapsulated.toHex())
                .isEqualTo("04" + "44E8AD44AB8592A6A5A3DDCA5CF896C718043606A01D650DEF37A01F37C228C3"
                        + "32FC317354E2C274D4DAF8AD001054C76CE57971C6F4486D5723043261C506EB"
                        + "F5BE438F53DE04F067C776E0DD3B71A6290133283725A532F21AF145126DC1D7"
                        + "77ECC27BE50835BD28098B8A73D9F801D893793A41FF5C49B87E79F2BE4D56CE"
                        + "557E134AD85BB1D4B9CE4F8BE4B08A12BABF55B1D6F1D7A638019EA28E15AB1C"
                        + "9F76375FDD1210D4F4351B9A009486B7F3ED46C965DED2D80DADE4F38C6721D5"
                        + "2C3AD103A10EBD2959248B4EF006836BF097448E6107C9EDEE9FB704823DF199"
                        + "F832C905AE45F8A247A072D8EF729EABC5E27574B07739B34BE74A532F747B86"
                        + "89E0BC661AA1E91638E6ACC84E496507");
        assertThat(Sakke.decrypt(KMS.encryptionKey(), ID, rsk, encapsulated)).isEqualTo(ssv);
    }

    @Test
    void theUidIsThatOfTheStandardsExample() {
        assertThat(USER.uid().toBase64()).isEqualTo("OoH7FMOx0P5DycV3EE1VptgXiL/S8JdDxFV3RqWgNTs=");
        assertThat(KMS.periodAt(KMS.endOfPeriod(NOW).minusSeconds(1)))
                .isEqualTo(1388)
                .isEqualTo(KMS.periodAt(KMS.endOfPeriod(NOW)) - 1);
    }

    @Test
    void receivedPointsAndKeySetsAreValidated() {
        ECPoint orderTwo = SakkeCurve.CURVE.createPoint(BigInteger.ZERO, BigInteger.ZERO);
        Bytes offCurve = Bytes.join(KMS.encryptionKey().slice(0, 256), Bytes.hex("00"));
        Bytes outside = Points.encode(SakkeCurve.P.add(orderTwo));

        for (Bytes point : List.of(offCurve, Points.encode(orderTwo), outside, Bytes.of(new byte[257]))) {
            assertThatThrownBy(() -> Sakke.checkPublicKey(point)).isInstanceOf(Refusal.class);
            assertThatThrownBy(() -> Sakke.decrypt(
                            KMS.encryptionKey(), USER.uid(), USER.decryptionKey(), Bytes.join(point, Bytes.random(16))))
                    .isInstanceOf(Refusal.class);
        }
        assertThat(USER.checked()).isSameAs(USER);
        assertThatThrownBy(new KeySet(KMS, USER.user(), USER.period(), GMS.decryptionKey(), USER.signing())::checked)
                .hasMessageContaining("does not match");
        assertThatThrownBy(new KeySet(KMS, USER.user(), USER.period(), USER.decryptionKey(), GMS.signing())::checked)
                .hasMessageContaining("does not match");
    }

    @Property(seed = "6", tries = 12)
    void onlyItsReceiverOpensAMessage(
            @ForAll Key.Purpose purpose,
            @ForAll @Size(16) byte[] secret,
            @ForAll boolean revoked,
            @ForAll boolean framed,
            @ForAll @IntRange(max = 255) int identifier,
            @ForAll @IntRange(max = 60) int years) {
        Instant time = NOW.plus(Duration.ofDays(365L * years));
        KeySet receiver = keys("sip:é" + years + "@example.org", time);
        KeyTransport sent = new KeyTransport(
                new Key(Key.draw(purpose).id(), Bytes.of(secret)),
                new KeyParameters(revoked, purpose == Key.Purpose.CSK ? List.of() : List.of("sip:g@example.org")));

        MikeyMessage message = MikeyMessage.parse(sent.seal(
                keys(GMS.user(), time),
                receiver.user(),
                KMS,
                time,
                Optional.empty(),
                new ParametersForm(framed, 255 - identifier, identifier, identifier)));

        assertThat(List.of(
                        message.isSignedBy(GMS.user(), KMS),
                        message.isFor(receiver),
                        message.isSignedBy(USER.user(), KMS),
                        message.isFor(USER)))
                .containsExactly(true, true, false, false);
        assertThat(KeyTransport.open(message, receiver)).isEqualTo(sent);
        assertThatThrownBy(() -> KeyTransport.open(message, USER)).hasMessageContaining("another identity");
    }

    @Property(seed = "6", tries = 500)
    void aChangedOrShortenedMessageIsRefusedOrFailsItsSignature(
            @ForAll @IntRange(max = 9999) int place,
            @ForAll @IntRange(min = 1, max = 255) int flip,
            @ForAll boolean cut) {
        byte[] octets = MESSAGE.toArray();
        octets[place % octets.length] ^= (byte) flip;
        Bytes damaged = cut ? MESSAGE.slice(0, place % octets.length) : Bytes.of(octets);

        Throwable outcome = catchThrowable(() -> {
            if (!MikeyMessage.parse(damaged).isSignedBy(GMS.user(), KMS)) {
                throw Refusal.forbidden("unsigned");
            }
        });

        assertThat(outcome).isInstanceOf(Refusal.class);
    }
}
