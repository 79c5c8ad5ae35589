// Expansion by minors, row by row, as `minor.expand` does it.
//
// Only columns that are open, met and to be met again, take a bit in a minor's name, so a band may have any order.
#include "expansion.hpp"

#include "residues.hpp"

namespace eliminant {
namespace {

constexpr size_t MOST_OPEN = 64;
constexpr size_t LONG_RUN = 48;               // terms; shorter polynomials are copied rather than referred to
constexpr double WORK_FOR_THREADS = 1 << 17;  // products of terms, which take as long as starting a thread
constexpr size_t MINORS_PER_CHECKPOINT = 1 << 12;

// The open columns that a minor has, the closed one that it lacks, and the side that it has instead; those from 1.
struct Name {
    u64 taken;
    u32 hole, side;
    bool operator==(const Name& other) const {
        return taken == other.taken && hole == other.hole && side == other.side;
    }
    u64 hash() const { return scrambled(taken + (u64(hole) << 32 | side) * SCATTER); }
};

struct Summand {
    u32 minor, old, entry;
    int sign;
};

// Which columns are open, and which minors can still lead to a wanted one.
class Columns {
public:
    Columns(const SparseTerms& matrix, const std::vector<Place>& wanted) : size_(matrix.size()), closed_(size_ + 1) {
        size_t width = size_;
        for (const size_t column : matrix.columns) width = std::max(width, column + 1);
        for (const auto& [unknown, side] : wanted) width = std::max(width, size_ + side + 1);
        last_.resize(width), bits_.resize(size_), sides_ = width - size_ + 1;
        for (size_t i = 0; i < size_; ++i) {
            for (size_t entry = matrix.rows[i]; entry < matrix.rows[i + 1]; ++entry) last_[matrix.columns[entry]] = i;
        }
        until_.resize((size_ + 1) * sides_);
        until(0, 0) = size_;
        for (const auto& [unknown, side] : wanted) {
            until(unknown + 1, side + 1) = size_;
            until(unknown + 1, 0) = std::max(until(unknown + 1, 0), last_[size_ + side]);
            until(0, side + 1) = std::max(until(0, side + 1), last_[unknown]);
        }
        for (size_t column = 0; column < size_; ++column) {
            if (!last_[column]) open(column);  // so a zero column is open for one row, and then missing
        }
    }

    void open(size_t column) {
        if (column >= size_ || bits_[column]) return;
        if (!~open_) throw DoesNotFit("more than 64 columns are open at once");
        owners_[__builtin_ctzll(~open_)] = u32(column);
        open_ |= bits_[column] = ~open_ & (open_ + 1);
    }

    template <class Test>
    u64 those_open(Test test) const {
        u64 found = 0;
        for (u64 rest = open_; rest; rest &= rest - 1) found |= test(owner(rest)) ? rest & -rest : 0;
        return found;
    }
    u64 closing_at(size_t row) const {
        return those_open([&](size_t column) { return last_[column] <= row; });
    }

    void close(u64 closing) {
        for (open_ &= ~closing; closing; closing &= closing - 1) {
            for (size_t node = owner(closing); node; node &= node - 1) closed_[node] ^= 1;
        }
    }

    // The parity of the closed columns after this one, from a Fenwick tree.
    bool is_before_oddly_many(size_t column) const {
        bool parity = false;
        for (size_t node = column + 1; node <= size_; node += node & -node) parity ^= closed_[node];
        return parity;
    }

    u64 bit(size_t column) const { return column < size_ ? bits_[column] : 0; }
    u32 owner(u64 bits) const { return owners_[__builtin_ctzll(bits)]; }
    // Minors with this hole and side are of use before that row.
    u32& until(size_t hole, size_t side) { return until_[hole * sides_ + side]; }

private:
    size_t size_, sides_;
    std::vector<u32> last_, until_;
    std::vector<u64> bits_;
    std::vector<unsigned char> closed_;
    u64 open_ = 0;
    u32 owners_[MOST_OPEN] = {};
};

class Expansion {
public:
    Expansion(const SparseTerms& matrix, const std::vector<Place>& wanted, const Packing& packing, int threads)
        : matrix_(matrix), packing_(packing), columns_(matrix, wanted), entries_(packing.pack(matrix)) {
        for (int worker = 0; worker < threads; ++worker) adders_.emplace_back(packing);
        parts_.push_back(packing.one());
    }

    void append(size_t row, Budget& budget) {
        list_summands(row, budget);
        group_summands();
        if (extend_runs()) return;
        if (!runs_.empty()) {
            std::vector<Packed> joined;
            for (const Runs& runs : runs_) joined.push_back(packing_.joined(runs));
            parts_ = std::move(joined);
            runs_.clear();
        }
        products_.clear();
        for (const Summand& each : summands_)
            products_.push_back({&entries_[each.entry], &parts_[each.old], each.sign});
        const size_t window = adders_[0].window(products_.data(), products_.size());
        std::vector<Packed> sums(names_.size());
        const size_t threads = work_ > WORK_FOR_THREADS ? adders_.size() : 1;
        parallel_for(sums.size(), int(threads), [&](size_t k, int worker) {
            sums[k] = adders_[worker].total(products_.data() + starts_[k], starts_[k + 1] - starts_[k], window);
        });
        parts_ = std::move(sums);
    }

    Answers answers(const std::vector<Place>& wanted) && {
        Numbering numbering(names_.size() + wanted.size() + 1);
        const auto number = [&](Name name) {
            return numbering.number(name.hash(), [&](size_t k) { return k < names_.size() && names_[k] == name; });
        };
        for (const Name& name : names_) number(name);
        Answers all;
        const auto add = [&](Name name, bool is_negated) {
            const size_t k = number(name);
            all.values.push_back(k < names_.size() ? runs_of(k) : Runs());
            for (Run& run : all.values.back()) run.factor *= is_negated ? -1 : 1;
        };
        add({0, 0, 0}, false);
        for (const auto& [unknown, side] : wanted) add({0, unknown + 1, side + 1}, (matrix_.size() - 1 - unknown) % 2);
        all.parts = std::move(parts_);
        return all;
    }

private:
    Runs runs_of(size_t minor) const { return runs_.empty() ? Runs{{&parts_[minor], 0, 1}} : runs_[minor]; }

    size_t length_of(size_t minor) const {
        if (runs_.empty()) return parts_[minor].length;
        size_t length = 0;
        for (const Run& run : runs_[minor]) length += run.part->length;
        return length;
    }

    // Replaces the names by those of the minors with this row appended.
    void list_summands(size_t row, Budget& budget) {
        struct Entry {
            u64 bit, later;
            u32 column, side, number, parity;
        };
        const size_t first = matrix_.rows[row], last = matrix_.rows[row + 1], size = matrix_.size();
        for (size_t k = first; k < last; ++k) columns_.open(matrix_.columns[k]);
        std::vector<Entry> entries;
        for (size_t k = first; k < last; ++k) {
            const size_t column = matrix_.columns[k];
            entries.push_back({columns_.bit(column), columns_.those_open([&](size_t other) { return other > column; }),
                               u32(column), u32(column < size ? 0 : column - size + 1), u32(matrix_.which[k]),
                               columns_.is_before_oddly_many(column)});
        }
        const u64 closing = columns_.closing_at(row);
        std::vector<Name> later;
        Numbering numbering(names_.size() * entries.size());
        summands_.clear();
        work_ = 0;
        for (size_t old = 0; old < names_.size(); ++old) {
            if (old % MINORS_PER_CHECKPOINT == MINORS_PER_CHECKPOINT - 1) checkpoint();
            const size_t length = length_of(old);
            if (!length) continue;
            for (const Entry& entry : entries) {
                Name name = names_[old];
                if (entry.side ? name.side : name.taken & entry.bit) continue;
                const int swaps = __builtin_parityll(name.taken & entry.later) + entry.parity +
                                  (name.hole > entry.column + 1) + (name.side > 0);
                name.taken |= entry.bit, name.side += entry.side;
                if (const u64 missing = closing & ~name.taken) {
                    if (name.hole || missing & (missing - 1)) continue;
                    name.hole = columns_.owner(missing) + 1;
                }
                if (row >= columns_.until(name.hole, name.side)) continue;
                name.taken &= ~closing;
                work_ += budget.spend(entries_[entry.number].length, length);
                const size_t minor = numbering.number(name.hash(), [&](size_t k) { return later[k] == name; });
                if (minor == later.size()) later.push_back(name);
                listed_.push_back({u32(minor), u32(old), entry.number, swaps % 2 ? -1 : 1});
            }
        }
        columns_.close(closing);
        names_ = std::move(later);
    }

    // Minor k gets the summands from starts_[k] to starts_[k + 1].
    void group_summands() {
        starts_.assign(names_.size() + 2, 0);
        for (const Summand& each : listed_) ++starts_[each.minor + 2];
        for (size_t k = 2; k < starts_.size(); ++k) starts_[k] += starts_[k - 1];
        summands_.resize(listed_.size());
        for (const Summand& each : listed_) summands_[starts_[each.minor + 1]++] = each;
        listed_.clear();
    }

    // Where the products in each minor follow one another without overlap, as they do if the row has the leading
    // variables to itself, the minors are only described. Returns whether that was so.
    bool extend_runs() {
        if (summands_.empty() || length_of(summands_[0].old) < LONG_RUN) return false;
        const auto key = [&](const Run& run, size_t term) {
            return packing_.key(packing_.term(*run.part, term)) + run.shift;
        };
        std::vector<Runs> later(names_.size());
        for (size_t minor = 0; minor < later.size(); ++minor) {
            checkpoint();
            Runs& runs = later[minor];
            for (size_t k = starts_[minor]; k < starts_[minor + 1]; ++k) {
                const Packed& entry = entries_[summands_[k].entry];
                for (const Run& run : runs_of(summands_[k].old)) {
                    const size_t bits = run.part->bits + bit_length(magnitude(run.factor)) + entry.bits;
                    if (bits > 62 || run.part->limbs > 1 || entry.limbs > 1) return false;
                    for (size_t term = 0; term < entry.length; ++term) {
                        const u64* single = packing_.term(entry, term);
                        const i64 factor = run.factor * summands_[k].sign * i64(single[packing_.key_words]);
                        runs.push_back({run.part, run.shift + packing_.key(single), factor});
                    }
                }
            }
            std::sort(runs.begin(), runs.end(), [&](const Run& a, const Run& b) { return key(a, 0) > key(b, 0); });
            for (size_t k = 1; k < runs.size(); ++k) {
                if (key(runs[k - 1], runs[k - 1].part->length - 1) <= key(runs[k], 0)) return false;
            }
        }
        runs_ = std::move(later);
        return true;
    }

    const SparseTerms& matrix_;
    const Packing& packing_;
    Columns columns_;
    const std::vector<Packed> entries_;
    std::vector<Adder> adders_;
    // Minor k is runs_[k], which refer to the parts; or parts_[k] itself, if there are no runs.
    std::vector<Name> names_{{0, 0, 0}};
    std::vector<Packed> parts_;
    std::vector<Runs> runs_;
    std::vector<Summand> listed_, summands_;
    std::vector<size_t> starts_;
    std::vector<Product> products_;
    double work_ = 0;
};

}  // namespace

Answers minors(const SparseTerms& matrix, const std::vector<Place>& wanted, const Packing& packing, Budget& budget,
               int threads) {
    for (const auto& [unknown, side] : wanted) {
        if (unknown >= matrix.size()) throw std::invalid_argument("there is no such unknown");
    }
    Expansion expansion(matrix, wanted, packing, threads);
    for (size_t row = 0; row < matrix.size(); ++row) expansion.append(row, budget);
    return std::move(expansion).answers(wanted);
}

}  // namespace eliminant
