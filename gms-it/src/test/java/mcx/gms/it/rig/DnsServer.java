package mcx.gms.it.rig;

import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.UUID;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.regex.Pattern;
import org.xbill.DNS.CNAMERecord;
import org.xbill.DNS.DClass;
import org.xbill.DNS.Flags;
import org.xbill.DNS.Name;
import org.xbill.DNS.Rcode;
import org.xbill.DNS.Record;
import org.xbill.DNS.Section;
import org.xbill.DNS.Type;

/** The tests' DNS server, on loopback. It knows only what a test has told it, and asks nobody. */
public final class DnsServer {
    private static final int UDP_BYTES = 1280;
    private static final DnsServer SHARED = new DnsServer();

    private final InetSocketAddress address = new InetSocketAddress(InetAddress.getLoopbackAddress(), Ports.next());
    private final List<Zone> zones = new CopyOnWriteArrayList<>();

    /** A domain of one test's own. A question is written as its type and its name within the domain: {@code SRV _sip._udp}. */
    public static final class Zone {
        private final Name origin =
                Name.fromConstantString("z" + UUID.randomUUID().toString().substring(0, 8) + ".test.");
        private final List<Record> records = new CopyOnWriteArrayList<>();
        private final Queue<String> questions = new ConcurrentLinkedQueue<>();
        private volatile Pattern ignored = Pattern.compile("");
        private volatile Pattern failed = Pattern.compile("");

        public String name() {
            return origin.toString(true);
        }

        /** Takes lines of a zone file without the class: {@code @ 60 A 127.0.0.1}. */
        public Zone add(String... lines) {
            for (String line : lines) {
                String[] field = line.split(" ", 4);
                records.add(Unchecked.get(() -> Record.fromString(
                        Name.fromString(field[0], origin),
                        Type.value(field[2]),
                        DClass.IN,
                        Long.parseLong(field[1]),
                        field[3],
                        origin)));
            }
            return this;
        }

        public Zone clear() {
            records.clear();
            return this;
        }

        /** Questions that match get no answer. */
        public void ignore(String pattern) {
            ignored = Pattern.compile(pattern);
        }

        /** Questions that match get SERVFAIL. */
        public void fail(String pattern) {
            failed = Pattern.compile(pattern);
        }

        public List<String> questions() {
            return List.copyOf(questions);
        }

        /** Returns whether the answer is to be sent. */
        private boolean answer(Record question, org.xbill.DNS.Message response) {
            String text =
                    Type.string(question.getType()) + " " + question.getName().relativize(origin);
            questions.add(text);
            if (failed.matcher(text).matches()) {
                response.getHeader().setRcode(Rcode.SERVFAIL);
            } else {
                addRecords(question.getName(), question.getType(), response);
            }
            return !ignored.matcher(text).matches();
        }

        private void addRecords(Name name, int type, org.xbill.DNS.Message response) {
            records.stream().filter(known -> known.getName().equals(name)).forEach(known -> {
                response.getHeader().setRcode(Rcode.NOERROR);
                if (known instanceof CNAMERecord alias) {
                    response.addRecord(alias, Section.ANSWER);
                    addRecords(alias.getTarget(), type, response);
                } else if (known.getType() == type) {
                    response.addRecord(known, Section.ANSWER);
                }
            });
        }
    }

    private DnsServer() {
        DatagramSocket udp = Unchecked.get(() -> new DatagramSocket(address));
        Unchecked.run(() -> udp.setReceiveBufferSize(4 << 20));
        ServerSocket tcp = Unchecked.get(() -> new ServerSocket(address.getPort(), 16, address.getAddress()));
        repeat(() -> serve(udp));
        repeat(() -> serve(tcp));
    }

    public static DnsServer shared() {
        return SHARED;
    }

    public InetSocketAddress address() {
        return address;
    }

    public Zone newZone() {
        Zone zone = new Zone();
        zones.add(zone);
        return zone;
    }

    private void serve(DatagramSocket socket) throws IOException {
        DatagramPacket query = new DatagramPacket(new byte[UDP_BYTES], UDP_BYTES);
        socket.receive(query);
        Optional<byte[]> answer = answer(Arrays.copyOf(query.getData(), query.getLength()), UDP_BYTES);
        if (answer.isPresent()) {
            socket.send(new DatagramPacket(answer.get(), answer.get().length, query.getSocketAddress()));
        }
    }

    private void serve(ServerSocket listener) throws IOException {
        try (Socket socket = listener.accept()) {
            DataInputStream in = new DataInputStream(socket.getInputStream());
            byte[] answer =
                    answer(in.readNBytes(in.readUnsignedShort()), 65_535).orElse(new byte[0]);
            DataOutputStream out = new DataOutputStream(socket.getOutputStream());
            out.writeShort(answer.length);
            out.write(answer);
        }
    }

    private Optional<byte[]> answer(byte[] bytes, int maxBytes) throws IOException {
        org.xbill.DNS.Message query = new org.xbill.DNS.Message(bytes);
        Record question = query.getQuestion();
        org.xbill.DNS.Message response =
                new org.xbill.DNS.Message(query.getHeader().getID());
        response.getHeader().setFlag(Flags.QR);
        response.getHeader().setRcode(Rcode.NXDOMAIN);
        response.addRecord(question, Section.QUESTION);
        boolean answered = zones.stream()
                .filter(zone -> question.getName().subdomain(zone.origin))
                .allMatch(zone -> zone.answer(question, response));
        return answered ? Optional.of(response.toWire(maxBytes)) : Optional.empty();
    }

    private static void repeat(Unchecked.Action step) {
        Thread thread = new Thread(() -> {
            while (true) {
                try {
                    step.run();
                } catch (Exception unanswered) {
                    System.err.println("A DNS query is dropped: " + unanswered);
                }
            }
        });
        thread.setDaemon(true);
        thread.start();
    }
}
