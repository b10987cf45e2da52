"""What the codes in SoupBinTCP, OUCH and ITCH messages mean, by field name.

A key such as "C.reason" holds for that message type alone. A blank code has no entry.
"""

from exchange.decoding.messages import code_table

Codes = dict[str, dict[str, str]]


def _codes(tables: dict[str, str]) -> Codes:
    return {key: code_table(text) for key, text in tables.items()}


_CANCEL_REASONS = (
    "U user; I immediate or cancel; T time ran out; S supervisory; D regulatory; Q self-match; "
    "Z system; C cross only; K market collar; H halted; X opening protection; E closed; "
    "F post-only would slide for Reg NMS; G post-only would slide for a displayed order; "
    "L disconnect"
)
_PEGS = "L limit; P market peg; M midpoint peg; R primary peg; Q market maker peg; m midpoint"
_OUCH = {
    "side": "B buy; S sell; T sell short; E sell short exempt",
    "display": "Y visible; A attributable; N hidden; P post-only; L post-only attributable; "
    "I imbalance only; M midpoint peg; W midpoint peg post-only; m midpoint peg, trade now; "
    "n hidden, trade now; O retail type 1; T retail type 2; Q retail price improvement; "
    "Z hidden to comply",
    "capacity": "A agency; P principal; R riskless; O other",
    "iso": "Y intermarket sweep; y trade-at intermarket sweep",
    "cross_type": "N continuous; O opening; C closing; H halt or IPO; S supplemental; "
    "E extended life; R retail; A extended close",
    "customer_type": "R retail; N not retail",
    "state": "L live; D dead",
    "bbo_weight": "0 under 0.2%; 1 0.2% to 1%; 2 1% to 2%; 3 over 2%; S joins the NBBO; "
    "N improves the NBBO",
    "event": "S start of day; E end of day",
    "liquidity": "A added; R removed; J added hidden; k added at midpoint; m removed at midpoint; "
    "W added post-only; O opening cross; M opening cross, imbalance only; C closing cross; "
    "L closing cross, imbalance only; H halt or IPO cross; K halt cross; 0 supplemental; "
    "7 added, improving the NBBO; 8 added, joining the NBBO; n extended life; N passive midpoint; "
    "u added from reserve; d retail removed; e retail added; f retail added hidden; "
    "j price improvement provided; r retail took price improvement; t retail took hidden interest; "
    "q retail took midpoint; p removed hidden price improvement; i extended close",
    "B.reason": "E erroneous; C consent; S supervisory; X external",
    "C.reason": _CANCEL_REASONS,
    "D.reason": _CANCEL_REASONS,
}

SOUP = _codes({"reason": "A not authorised; S session not available"})

OUCH42 = _codes(
    _OUCH
    | {
        "tif": "0 immediate or cancel; 99996 extended close; 99998 market hours; "
        "99999 system hours",
        "ref_type": "I intraday indicative value",
        "F.reason": "N adjusted to net asset value",
        "J.reason": "T test mode; H halted; Z too many shares; S bad stock; D bad display; "
        "C closed; L firm not authorised; M outside clearing hours; R not allowed in this cross; "
        "X bad price; N bad minimum quantity; O other; W bad midpoint post-only price; "
        "o no reference price; q crossed market; u too aggressive; V retail not allowed; "
        "m share limit; n value limit",
    }
)

OUCH50 = _codes(
    _OUCH
    | {
        "tif": "0 day; 3 immediate or cancel; 5 extended hours; 6 until expire time; E after hours",
        "PriceType": _PEGS,
        "DiscretionPriceType": _PEGS,
        "PostOnly": "P post-only",
        "HandleInst": "I imbalance only; O retail type 1; T retail type 2; "
        "Q retail price improvement; B extended life and continuous; D direct listing",
        "Side": _OUCH["side"],
        "CustomerType": _OUCH["customer_type"],
        "BBOWeight": _OUCH["bbo_weight"],
        "R.reason": "R display refilled; P display price changed",
        "J.reason": "1 no quote; 2 destination closed; 3 bad display; 4 bad max floor; "
        "5 bad peg type; 6 fat finger; 7 halted; 8 ISO not allowed; 9 bad side; "
        "10 processing error; 11 cancel pending; 12 firm not authorised; 13 bad minimum quantity; "
        "14 no closing reference price; 15 other; 16 cancel not allowed; 17 pegging not allowed; "
        "18 crossed market; 19 bad quantity; 20 bad cross order; 21 replace not allowed; "
        "22 routing not allowed; 23 bad symbol; 24 test; 25 too aggressive; 26 retail not allowed; "
        "27 bad midpoint post-only price; 28 bad destination; 29 bad price; 30 too many shares; "
        "31 value over the maximum; 32 risk: exposure; 33 risk: market impact; "
        "34 risk: restricted stock; 35 risk: short sale restricted; 36 risk: ISO; "
        "37 risk: daily volume; 38 risk: fat finger; 39 risk: locate needed; 40 risk: symbol rate; "
        "41 risk: port rate; 42 risk: duplicate rate; 43 risk: no short sales; "
        "44 risk: no market orders; 45 risk: no pre-market; 46 risk: no post-market; "
        "47 risk: no short exempt; 48 risk: order value; 49 risk: quantity; "
        "50 Reg SHO state unknown; 51 risk: no IPO market buys; 64 bad self-match strategy",
    }
)

ITCH = _codes(
    {
        "event": "O start of messages; S start of system hours; Q start of market hours; "
        "M end of market hours; E end of system hours; C end of messages",
        "side": "B buy; S sell",
        "R.market": "Q Nasdaq Global Select; G Nasdaq Global; S Nasdaq Capital; N NYSE; "
        "A NYSE American; P NYSE Arca; M NYSE Texas; Z BATS; V IEX",
        "financial_status": "N normal; D deficient; E delinquent; Q bankrupt; S suspended; "
        "G deficient and bankrupt; H deficient and delinquent; J delinquent and bankrupt; "
        "K deficient, delinquent and bankrupt; C creations or redemptions suspended",
        "classification": "A depositary share; B bond; C common; F depositary receipt; I 144A; "
        "L partnership; N note; O ordinary; P preferred; Q other; R right; S beneficial interest; "
        "T convertible; U unit; V unit of beneficial interest; W warrant",
        "authenticity": "P live; T test",
        "H.state": "T trading; H halted; P paused; Q quoting only",
        "H.reason": "T1 news pending; T2 news out; T3 news and times; T5 single-stock pause; "
        "T6 extraordinary activity; T7 pause, quoting; T8 ETF; T12 information requested; "
        "H4 non-compliance; H9 late filings; H10 SEC suspension; H11 regulatory concern; "
        "O1 operations; LUDP volatility pause; LUDS straddle pause; MWC0 carried over; "
        "MWC1 market-wide level 1; MWC2 market-wide level 2; MWC3 market-wide level 3; "
        "MWCQ market-wide resumption; IPO1 not yet trading; IPOQ IPO quoting; "
        "IPOE IPO window extended; M1 corporate action; M2 no quote; R1 new issue; "
        "R2 issue available",
        "Y.action": "0 no restriction; 1 restricted today; 2 still restricted",
        "mode": "N normal; P passive; S syndicate; R pre-syndicate; L penalty",
        "L.state": "A active; E excused; W withdrawn; S suspended; D deleted",
        "qualifier": "A expected; C called off",
        "h.market": "Q Nasdaq; B BX; X PSX",
        "h.action": "H halted; T resumed",
        "cross_type": "O opening; C closing; H halt or IPO; A extended close",
        "direction": "B buy; S sell; N none; O too few orders; P paused",
        "variation": "L under 1%; A 10% to 20%; B 20% to 30%; C 30% or more",
        "interest": "B buy; S sell; A both; N none",
    }
)
