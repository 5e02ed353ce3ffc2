package mcx.gms.it.rig;

import static mcx.gms.it.rig.Octets.fixed;
import static mcx.gms.it.rig.Octets.join;
import static mcx.gms.it.rig.Octets.number;
import static mcx.gms.it.rig.Octets.sha256;
import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.stream.Stream;
import org.bouncycastle.crypto.params.SAKKEPublicKeyParameters;
import org.bouncycastle.math.ec.ECPoint;

/** RFC 6508 the direct way, with Bouncy Castle's copy of the parameters. */
final class PlainSakke {
    private static final SAKKEPublicKeyParameters SET = new SAKKEPublicKeyParameters(BigInteger.ONE, null);
    private static final BigInteger P = SET.getPrime();

    private record Complex(BigInteger re, BigInteger im) {
        Complex times(Complex other) {
            return new Complex(
                    re.multiply(other.re).subtract(im.multiply(other.im)).mod(P),
                    re.multiply(other.im).add(im.multiply(other.re)).mod(P));
        }

        Complex power(BigInteger exponent) {
            Complex result = this;
            for (int bit = exponent.bitLength() - 2; bit >= 0; bit--) {
                result = exponent.testBit(bit) ? result.times(result).times(this) : result.times(result);
            }
            return result;
        }

        byte[] masking(byte[] value) {
            return fixed(
                    number(value)
                            .xor(stretch(fixed(im.multiply(re.modInverse(P)).mod(P), 128), 1)
                                    .mod(BigInteger.TWO.pow(128))),
                    16);
        }
    }

    private PlainSakke() {}

    static byte[] encrypt(byte[] kmsKey, byte[] uid, byte[] secret) {
        BigInteger r = stretch(join(secret, uid), 4).mod(SET.getQ());
        return join(
                commitment(kmsKey, uid, r),
                new Complex(BigInteger.ONE, SET.getG()).power(r).masking(secret));
    }

    static byte[] decrypt(byte[] kmsKey, byte[] uid, byte[] rsk, byte[] encapsulated) {
        byte[] sent = Arrays.copyOf(encapsulated, 257);
        byte[] secret = pair(SET.getCurve().decodePoint(sent), SET.getCurve().decodePoint(rsk))
                .masking(Arrays.copyOfRange(encapsulated, 257, 273));
        assertThat(commitment(kmsKey, uid, stretch(join(secret, uid), 4).mod(SET.getQ())))
                .as("R")
                .isEqualTo(sent);
        return secret;
    }

    private static byte[] commitment(byte[] kmsKey, byte[] uid, BigInteger r) {
        return SET.getPoint()
                .multiply(number(uid))
                .add(SET.getCurve().decodePoint(kmsKey))
                .multiply(r)
                .getEncoded(false);
    }

    /** Miller's loop. The moving point is (X/Z², Y/Z³), and each line is scaled to whole numbers, which does not change the pairing. */
    private static Complex pair(ECPoint r, ECPoint q) {
        BigInteger steps = SET.getQ().subtract(BigInteger.ONE);
        Complex v = new Complex(BigInteger.ONE, BigInteger.ZERO);
        ECPoint c = r;
        for (int bit = steps.bitLength() - 2; bit >= 0; bit--) {
            v = v.times(v).times(tangent(c, q));
            c = c.twice();
            if (steps.testBit(bit)) {
                v = v.times(chord(c, r, q));
                c = c.add(r);
            }
        }
        return v.power(BigInteger.valueOf(4));
    }

    private static Complex tangent(ECPoint c, ECPoint q) {
        BigInteger zz = z(c).pow(2).mod(P);
        BigInteger rise = x(c).pow(2).subtract(zz.pow(2)).multiply(BigInteger.valueOf(3));
        BigInteger run = y(c).shiftLeft(1);
        return new Complex(
                rise.multiply(x(q).multiply(zz).add(x(c)))
                        .subtract(run.multiply(y(c)))
                        .mod(P),
                run.multiply(zz).multiply(z(c)).multiply(y(q)).mod(P));
    }

    private static Complex chord(ECPoint c, ECPoint r, ECPoint q) {
        BigInteger zz = z(c).pow(2).mod(P);
        BigInteger rise = y(c).subtract(y(r).multiply(zz).multiply(z(c))).mod(P);
        BigInteger run = x(c).subtract(x(r).multiply(zz)).multiply(z(c)).mod(P);
        return new Complex(rise.multiply(x(q).add(x(r))).subtract(run.multiply(y(r))), run.multiply(y(q)));
    }

    private static BigInteger stretch(byte[] text, int blocks) {
        return number(Stream.iterate(sha256(new byte[32]), Octets::sha256)
                .limit(blocks)
                .map(h -> sha256(h, sha256(text)))
                .reduce(new byte[0], Octets::join));
    }

    private static BigInteger x(ECPoint point) {
        return point.getRawXCoord().toBigInteger();
    }

    private static BigInteger y(ECPoint point) {
        return point.getRawYCoord().toBigInteger();
    }

    private static BigInteger z(ECPoint point) {
        return point.getZCoord(0).toBigInteger();
    }
}
