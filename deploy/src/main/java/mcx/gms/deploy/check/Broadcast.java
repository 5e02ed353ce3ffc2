package mcx.gms.deploy.check;

import static mcx.gms.deploy.check.Steps.require;
import static mcx.gms.deploy.check.Steps.step;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import mcx.gms.config.Settings;
import mcx.gms.deploy.Failure;

/** A call from one user to another, on a temporary group of which each has one constituent. */
final class Broadcast {
    private static final int TIMEOUT_MILLIS = 20_000;
    private static final int PACKETS = 10;
    private static final byte[] RELEASE = HexFormat.of().parseHex("84cc0002000000014d435054");
    private static final String MAY_CALL = """
            <ruleset xmlns="urn:ietf:params:xml:ns:common-policy" xmlns:g="urn:oma:xml:poc:list-service"><rule id="members">
            <conditions><g:is-list-member/></conditions><actions><g:allow-initiate-conference>true</g:allow-initiate-conference></actions>
            </rule></ruleset>""";

    private final SipProbe sip;
    private final ProbeClient talker;
    private final ProbeClient listener;
    private final ScratchGroup own;
    private final ScratchGroup other;
    private final ScratchGroup temporary;
    private String answer = "";

    Broadcast(Settings settings, SipProbe sip, ProbeClient talker, ProbeClient listener) {
        this.sip = sip;
        this.talker = talker;
        this.listener = listener;
        own = new ScratchGroup(
                settings, talker.xcap, List.of(talker.user), MAY_CALL, Voice.PREARRANGED + Voice.UNPROTECTED);
        other = new ScratchGroup(settings, talker.xcap, List.of(talker.user, listener.user), "", Voice.UNPROTECTED);
        temporary = new ScratchGroup(settings, talker.xcap, List.of(talker.user), "", Voice.UNPROTECTED);
    }

    void run() {
        try (Voice mouth = new Voice(sip.ownAddress());
                Voice ear = new Voice(sip.ownAddress())) {
            step("affiliate two users to the constituents of a new temporary group", () -> {
                own.create();
                other.create();
                temporary.combine(own, other);
                talker.logOn();
                talker.affiliate(own.id());
                listener.logOn();
                listener.affiliate(other.id());
            });
            step("broadcast on it, and get the floor", () -> call(mouth, ear));
            step("hear the speech as the other user", () -> {
                IntStream.range(0, PACKETS).forEach(number -> send(mouth.audio, Voice.speech(number), "audio"));
                IntStream.range(0, PACKETS)
                        .forEach(number -> require(
                                receive(ear.audio).equals(Voice.speech(number)),
                                "Packet " + number + " is not the one sent"));
            });
            step("release the floor, which ends the call", () -> {
                send(mouth.floor, ByteBuffer.wrap(RELEASE), "application");
                sip.accept("BYE", "");
                sip.accept("BYE", "");
                talker.logOff();
                listener.logOff();
            });
        } catch (IOException e) {
            throw new Failure("No media port can be opened (" + e.getMessage() + ")");
        } finally {
            Stream.of(temporary, own, other).forEach(ScratchGroup::delete);
        }
    }

    private void call(Voice mouth, Voice ear) {
        SipProbe.Call call = talker.invite(temporary.id(), own.id(), mouth.sdp(true));
        require(
                listener.answer(ear.sdp(false)).equals(Optional.of(talker.user)),
                "The listener's INVITE does not name the caller");
        answer = call.finish("INVITE").body().toText();
        call.start("ACK", List.of(), List.of());
        require(
                Voice.subtype(receive(mouth.floor)) == Voice.GRANTED,
                "The caller's first message is not Floor Granted");
        require(Voice.subtype(receive(ear.floor)) == Voice.TAKEN, "The listener's first message is not Floor Taken");
    }

    private void send(DatagramChannel socket, ByteBuffer packet, String media) {
        try {
            socket.send(packet, new InetSocketAddress(sip.serverAddress(), Voice.port(answer, media)));
        } catch (IOException e) {
            throw new Failure("A media packet cannot be sent (" + e.getMessage() + ")");
        }
    }

    private static ByteBuffer receive(DatagramChannel socket) {
        try {
            DatagramPacket packet = new DatagramPacket(new byte[1500], 1500);
            socket.socket().setSoTimeout(TIMEOUT_MILLIS);
            socket.socket().receive(packet);
            return ByteBuffer.wrap(packet.getData(), 0, packet.getLength());
        } catch (IOException e) {
            throw new Failure("No media packet came (" + e.getMessage() + ")");
        }
    }
}
