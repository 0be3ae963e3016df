package dev.portfolio.internal.worker.wire;

import dev.portfolio.internal.config.Settings;
import dev.portfolio.internal.engine.Latency;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import org.HdrHistogram.Histogram;

/** The binary form of orders and reports. Both ends are the same build, and so is the reader of what a checkpoint stores. */
public final class Codec {
    private enum OrderTag {
        LOAD,
        OPEN,
        ASSIGN,
        RELAY,
        PRICE,
        EXPLAIN,
        CLOSE,
        HORIZON,
        SPARE
    }

    private enum ReportTag {
        BEGAN,
        NOTED,
        ENDED,
        THREW,
        MEASURED,
        PRICED,
        PRICED_EARLY,
        CONFLICTING,
        CLOSED,
        LOST,
        DEPARTED,
        REACHED,
        ASKING,
        SHED,
        WARNED,
        EVICTED
    }

    private Codec() {}

    /** Returns a frame that depends on no other. */
    public static byte[] encodeOrder(Order order) {
        return encodeOrder(order, new Baseline());
    }

    /** Returns the next frame of a line. What goes to many workers is encoded once. */
    public static byte[] encodeOrder(Order order, Baseline line) {
        if (order instanceof Order.Relay relay) {
            return relay.frames().of(line, () -> write(order, line));
        } else if (order instanceof Order.Load load) {
            Baseline unused = new Baseline();
            return load.frames().of(unused, () -> write(order, unused));
        }
        return write(order, line);
    }

    private static byte[] write(Order order, Baseline line) {
        FrameWriter out = new FrameWriter();
        if (order instanceof Order.Load load) {
            out.tag(OrderTag.LOAD).text(load.name()).bytes(load.model()).bytes(load.presolved());
        } else if (order instanceof Order.Open open) {
            writeSettings(open.settings(), out.tag(OrderTag.OPEN));
            out.count(open.workers()).whole(open.seed()).flag(open.start().isPresent());
            open.start().ifPresent(out::numbers);
        } else if (order instanceof Order.Assign assign) {
            out.tag(OrderTag.ASSIGN)
                    .text(assign.heuristic())
                    .number(assign.seconds())
                    .number(assign.secondsLeft())
                    .number(assign.notBefore());
        } else if (order instanceof Order.Spare spare) {
            out.tag(OrderTag.SPARE).count(spare.cores());
        } else if (order instanceof Order.Horizon horizon) {
            out.tag(OrderTag.HORIZON).number(horizon.work());
        } else if (order instanceof Order.Relay relay) {
            NoteCodec.writeNotes(relay.notes(), line, out.tag(OrderTag.RELAY))
                    .optional(relay.foundAt())
                    .number(relay.sentAt().orElse(Double.NaN));
        } else if (order instanceof Order.Price price) {
            writeSettings(price.settings(), out.tag(OrderTag.PRICE))
                    .number(price.seconds())
                    .numbers(price.plan());
        } else if (order instanceof Order.Explain explain) {
            writeSettings(explain.settings(), out.tag(OrderTag.EXPLAIN)).number(explain.seconds());
        } else {
            out.tag(OrderTag.CLOSE);
        }
        return out.toBytes();
    }

    public static Order decodeOrder(byte[] frame) {
        return decodeOrder(frame, new Baseline());
    }

    public static Order decodeOrder(byte[] frame, Baseline line) {
        FrameReader in = new FrameReader(frame);
        return switch (in.tag(OrderTag.class)) {
            case LOAD -> new Order.Load(in.text(), in.bytes(), in.bytes());
            case OPEN ->
                new Order.Open(
                        readSettings(in),
                        in.count(),
                        in.whole(),
                        in.flag() ? Optional.of(in.numbers()) : Optional.empty());
            case ASSIGN -> new Order.Assign(in.text(), in.number(), in.number(), in.number());
            case SPARE -> new Order.Spare(in.count());
            case HORIZON -> new Order.Horizon(in.number());
            case RELAY -> new Order.Relay(NoteCodec.readNotes(in, line), in.optional(), unlessNaN(in.number()));
            case PRICE -> new Order.Price(readSettings(in), in.number(), in.numbers());
            case EXPLAIN -> new Order.Explain(readSettings(in), in.number());
            case CLOSE -> new Order.Close();
        };
    }

    public static byte[] encodeReport(Report report, Baseline line) {
        FrameWriter out = new FrameWriter();
        if (report instanceof Report.Began began) {
            out.tag(ReportTag.BEGAN)
                    .text(began.heuristic())
                    .number(began.seconds())
                    .flag(began.assigned());
        } else if (report instanceof Report.Reached reached) {
            out.tag(ReportTag.REACHED).number(reached.work());
        } else if (report instanceof Report.Asking) {
            out.tag(ReportTag.ASKING);
        } else if (report instanceof Report.Evicted evicted) {
            out.tag(ReportTag.EVICTED).text(evicted.heuristic());
        } else if (report instanceof Report.Shed shed) {
            out.tag(ReportTag.SHED).number(shed.load());
        } else if (report instanceof Report.Warned warned) {
            out.tag(ReportTag.WARNED).text(warned.text());
        } else if (report instanceof Report.Noted noted) {
            NoteCodec.writeNotes(noted.notes(), line, out.tag(ReportTag.NOTED)).optional(noted.foundAt());
        } else if (report instanceof Report.Ended ended) {
            NoteCodec.writeOutcome(ended.outcome(), out.tag(ReportTag.ENDED));
        } else if (report instanceof Report.Threw threw) {
            out.tag(ReportTag.THREW).text(threw.exception());
        } else if (report instanceof Report.Measured measured) {
            writeLatencies(measured.latencies(), out.tag(ReportTag.MEASURED)).whole(measured.peakBytes());
        } else if (report instanceof Report.Priced priced) {
            AnswerCodec.writePlan(priced.plan(), out.tag(ReportTag.PRICED));
        } else if (report instanceof Report.PricedEarly early) {
            out.tag(ReportTag.PRICED_EARLY).flag(early.plan().isPresent());
            early.plan().ifPresent(plan -> AnswerCodec.writePlan(plan, out));
            out.number(early.objective()).number(early.seconds());
        } else if (report instanceof Report.Conflicting conflicting) {
            AnswerCodec.writeConflict(conflicting.conflict(), out.tag(ReportTag.CONFLICTING));
        } else if (report instanceof Report.Lost lost) {
            out.tag(ReportTag.LOST).text(lost.cause());
        } else {
            out.tag(report instanceof Report.Departed ? ReportTag.DEPARTED : ReportTag.CLOSED);
        }
        return out.toBytes();
    }

    public static Report decodeReport(byte[] frame, Baseline line) {
        FrameReader in = new FrameReader(frame);
        return switch (in.tag(ReportTag.class)) {
            case BEGAN -> new Report.Began(in.text(), in.number(), in.flag());
            case REACHED -> new Report.Reached(in.number());
            case ASKING -> new Report.Asking();
            case EVICTED -> new Report.Evicted(in.text());
            case SHED -> new Report.Shed(in.number());
            case WARNED -> new Report.Warned(in.text());
            case NOTED -> new Report.Noted(NoteCodec.readNotes(in, line), in.optional());
            case ENDED -> new Report.Ended(NoteCodec.readOutcome(in));
            case THREW -> new Report.Threw(in.text());
            case MEASURED -> new Report.Measured(readLatencies(in), in.whole());
            case PRICED -> new Report.Priced(AnswerCodec.readPlan(in));
            case PRICED_EARLY ->
                new Report.PricedEarly(
                        in.flag() ? Optional.of(AnswerCodec.readPlan(in)) : Optional.empty(), in.number(), in.number());
            case CONFLICTING -> new Report.Conflicting(AnswerCodec.readConflict(in));
            case CLOSED -> new Report.Closed();
            case LOST -> new Report.Lost(in.text());
            case DEPARTED -> new Report.Departed();
        };
    }

    private static OptionalDouble unlessNaN(double value) {
        return Double.isNaN(value) ? OptionalDouble.empty() : OptionalDouble.of(value);
    }

    private static FrameWriter writeSettings(Settings settings, FrameWriter out) {
        out.count(settings.values().size());
        settings.values().forEach((key, value) -> out.text(key).text(value));
        return out;
    }

    private static Settings readSettings(FrameReader in) {
        Map<String, String> values = new HashMap<>();
        for (int left = in.count(); left > 0; left--) {
            values.put(in.text(), in.text());
        }
        return new Settings(values);
    }

    private static FrameWriter writeLatencies(Map<Latency, Histogram> latencies, FrameWriter out) {
        out.count(latencies.size());
        latencies.forEach((kind, histogram) -> {
            ByteBuffer encoded = ByteBuffer.allocate(histogram.getNeededByteBufferCapacity());
            int length = histogram.encodeIntoByteBuffer(encoded);
            out.tag(kind).bytes(Arrays.copyOf(encoded.array(), length));
        });
        return out;
    }

    private static Map<Latency, Histogram> readLatencies(FrameReader in) {
        Map<Latency, Histogram> latencies = new EnumMap<>(Latency.class);
        for (int left = in.count(); left > 0; left--) {
            latencies.put(in.tag(Latency.class), Histogram.decodeFromByteBuffer(ByteBuffer.wrap(in.bytes()), 0));
        }
        return latencies;
    }
}
