// The PIC18F4520's file registers, by the names of its datasheet (DS39631).
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <string_view>

namespace boardtwin::pic18 {

constexpr unsigned ram_size = 0x600, file_size = 0x1000, first_sfr = 0xF80;
using File = std::array<std::uint8_t, file_size>;

// NOLINTBEGIN(readability-identifier-naming)
// clang-format off
constexpr unsigned
    PORTA = 0xF80, PORTB = 0xF81, PORTC = 0xF82, PORTD = 0xF83, PORTE = 0xF84,
    LATA = 0xF89, LATB = 0xF8A, LATC = 0xF8B, LATD = 0xF8C, LATE = 0xF8D,
    TRISA = 0xF92, TRISB = 0xF93, TRISC = 0xF94, TRISD = 0xF95, TRISE = 0xF96, OSCTUNE = 0xF9B,
    PIE1 = 0xF9D, PIR1 = 0xF9E, IPR1 = 0xF9F, PIE2 = 0xFA0, PIR2 = 0xFA1, IPR2 = 0xFA2,
    EECON1 = 0xFA6, EECON2 = 0xFA7, EEDATA = 0xFA8, EEADR = 0xFA9,
    RCSTA = 0xFAB, TXSTA = 0xFAC, TXREG = 0xFAD, RCREG = 0xFAE, SPBRG = 0xFAF, SPBRGH = 0xFB0,
    T3CON = 0xFB1, TMR3L = 0xFB2, TMR3H = 0xFB3, CMCON = 0xFB4, CVRCON = 0xFB5, ECCP1AS = 0xFB6, PWM1CON = 0xFB7,
    BAUDCON = 0xFB8, CCP2CON = 0xFBA, CCPR2L = 0xFBB, CCPR2H = 0xFBC, CCP1CON = 0xFBD, CCPR1L = 0xFBE, CCPR1H = 0xFBF,
    ADCON2 = 0xFC0, ADCON1 = 0xFC1, ADCON0 = 0xFC2, ADRESL = 0xFC3, ADRESH = 0xFC4,
    SSPCON2 = 0xFC5, SSPCON1 = 0xFC6, SSPSTAT = 0xFC7, SSPADD = 0xFC8, SSPBUF = 0xFC9,
    T2CON = 0xFCA, PR2 = 0xFCB, TMR2 = 0xFCC, T1CON = 0xFCD, TMR1L = 0xFCE, TMR1H = 0xFCF,
    RCON = 0xFD0, WDTCON = 0xFD1, HLVDCON = 0xFD2, OSCCON = 0xFD3, T0CON = 0xFD5, TMR0L = 0xFD6, TMR0H = 0xFD7,
    STATUS = 0xFD8, BSR = 0xFE0, WREG = 0xFE8,
    FSR2L = 0xFD9, FSR2H = 0xFDA, PLUSW2 = 0xFDB, PREINC2 = 0xFDC, POSTDEC2 = 0xFDD, POSTINC2 = 0xFDE, INDF2 = 0xFDF,
    FSR1L = 0xFE1, FSR1H = 0xFE2, PLUSW1 = 0xFE3, PREINC1 = 0xFE4, POSTDEC1 = 0xFE5, POSTINC1 = 0xFE6, INDF1 = 0xFE7,
    FSR0L = 0xFE9, FSR0H = 0xFEA, PLUSW0 = 0xFEB, PREINC0 = 0xFEC, POSTDEC0 = 0xFED, POSTINC0 = 0xFEE, INDF0 = 0xFEF,
    INTCON3 = 0xFF0, INTCON2 = 0xFF1, INTCON = 0xFF2, PRODL = 0xFF3, PRODH = 0xFF4,
    TABLAT = 0xFF5, TBLPTRL = 0xFF6, TBLPTRH = 0xFF7, TBLPTRU = 0xFF8, PCL = 0xFF9, PCLATH = 0xFFA, PCLATU = 0xFFB,
    STKPTR = 0xFFC, TOSL = 0xFFD, TOSH = 0xFFE, TOSU = 0xFFF;
// clang-format on

/// One bit of a register.
struct Bit {
    unsigned address;
    unsigned number;

    constexpr std::uint8_t mask() const { return 1U << number; }
    constexpr bool operator()(const File& file) const { return (file[address] & mask()) != 0; }
    constexpr void set(File& file, bool value = true) const {
        file[address] = (file[address] & ~mask()) | (value ? mask() : 0);
    }
    constexpr void clear(File& file) const { set(file, false); }
    constexpr bool operator==(const Bit&) const = default;
};

constexpr Bit GIEH{INTCON, 7}, GIEL{INTCON, 6}, TMR0IF{INTCON, 2}, INT0IF{INTCON, 1}, RBIF{INTCON, 0};
constexpr Bit RBPU{INTCON2, 7}, INT2IF{INTCON3, 1}, INT1IF{INTCON3, 0};
constexpr Bit ADIF{PIR1, 6}, RCIF{PIR1, 5}, TXIF{PIR1, 4}, CCP1IF{PIR1, 2}, TMR2IF{PIR1, 1}, TMR1IF{PIR1, 0};
constexpr Bit RCIE{PIE1, 5}, OSCFIF{PIR2, 7}, EEIF{PIR2, 4}, TMR3IF{PIR2, 1}, CCP2IF{PIR2, 0};
constexpr Bit TMR0IE{INTCON, 5}, TMR1IE{PIE1, 0}, TMR2IE{PIE1, 1}, TMR3IE{PIE2, 1};
constexpr Bit IPEN{RCON, 7}, SBOREN{RCON, 6}, RI{RCON, 4}, TO{RCON, 3}, PD{RCON, 2};
constexpr Bit STKFUL{STKPTR, 7}, STKUNF{STKPTR, 6}, SWDTEN{WDTCON, 0};
constexpr Bit IDLEN{OSCCON, 7}, OSTS{OSCCON, 3}, IOFS{OSCCON, 2}, INTSRC{OSCTUNE, 7}, PLLEN{OSCTUNE, 6};
constexpr Bit TMR0ON{T0CON, 7}, T08BIT{T0CON, 6}, T0CS{T0CON, 5}, T0SE{T0CON, 4}, PSA{T0CON, 3};
constexpr Bit T1RUN{T1CON, 6}, T1OSCEN{T1CON, 3}, TMR1ON{T1CON, 0}, TMR2ON{T2CON, 2}, TMR3ON{T3CON, 0};
constexpr Bit T3CCP2{T3CON, 6}, T3CCP1{T3CON, 3};
constexpr Bit TX9{TXSTA, 6}, TXEN{TXSTA, 5}, SYNC{TXSTA, 4}, SENDB{TXSTA, 3}, BRGH{TXSTA, 2}, TRMT{TXSTA, 1};
constexpr Bit TX9D{TXSTA, 0}, SPEN{RCSTA, 7}, RX9{RCSTA, 6}, CREN{RCSTA, 4}, ADDEN{RCSTA, 3}, FERR{RCSTA, 2};
constexpr Bit OERR{RCSTA, 1}, RX9D{RCSTA, 0}, ABDOVF{BAUDCON, 7}, RCIDL{BAUDCON, 6}, RXDTP{BAUDCON, 5};
constexpr Bit TXCKP{BAUDCON, 4}, BRG16{BAUDCON, 3}, WUE{BAUDCON, 1}, ABDEN{BAUDCON, 0};
constexpr Bit GO{ADCON0, 1}, ADON{ADCON0, 0}, VCFG1{ADCON1, 5}, VCFG0{ADCON1, 4}, ADFM{ADCON2, 7};
constexpr Bit EEPGD{EECON1, 7}, CFGS{EECON1, 6}, FREE{EECON1, 4}, WRERR{EECON1, 3}, WREN{EECON1, 2};
constexpr Bit WR{EECON1, 1}, RD{EECON1, 0};
constexpr Bit SSPIF{PIR1, 3}, BCLIF{PIR2, 3}, WCOL{SSPCON1, 7}, SSPOV{SSPCON1, 6}, SSPEN{SSPCON1, 5}, CKP{SSPCON1, 4};
constexpr Bit SMP{SSPSTAT, 7}, CKE{SSPSTAT, 6}, STOP{SSPSTAT, 4}, START{SSPSTAT, 3}, RW{SSPSTAT, 2}, BF{SSPSTAT, 0};
constexpr Bit ACKSTAT{SSPCON2, 6}, ACKDT{SSPCON2, 5};
// NOLINTEND(readability-identifier-naming)

namespace status {
constexpr unsigned c = 1, dc = 2, z = 4, ov = 8, n = 16, all = 31;
}

/// A row of the datasheet's tables 4-4 and 5-2.
struct Sfr {
    std::string_view name;
    unsigned address = 0;
    std::uint8_t writable = 0;
    std::uint8_t initial = 0;
    std::uint8_t unknown = 0;  ///< The bits that hold noise at power-on.
    std::uint8_t kept = 0;     ///< The bits that any other reset leaves alone.
    std::string_view summary;
};

std::span<const Sfr> all_sfrs();
/// One with no name and nothing writable, where there is none.
const Sfr& sfr_at(unsigned address);

/// What a write of `value` makes of the register.
inline std::uint8_t merged(const File& file, unsigned address, unsigned value) {
    const unsigned writable = sfr_at(address).writable;
    return (file[address] & ~writable) | (value & writable);
}

constexpr bool is_indirect(unsigned address) { return address >= PLUSW2 && address <= INDF0 && (address & 7) >= 3; }

inline unsigned word_at(const File& file, unsigned low) {
    const std::uint8_t* bytes = &file[low];
    return bytes[0] | bytes[1] << 8;
}
inline void set_word(File& file, unsigned low, unsigned value) {
    std::uint8_t* bytes = &file[low];
    bytes[0] = value;
    bytes[1] = value >> 8;
}
inline std::uint32_t table_pointer(const File& file) { return word_at(file, TBLPTRL) | file[TBLPTRU] << 16; }

}  // namespace boardtwin::pic18
