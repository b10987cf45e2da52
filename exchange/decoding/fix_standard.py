"""The names of standard FIX: simplefix's constants, and ours for what it lacks or runs together."""

from simplefix import constants

from exchange.decoding.messages import code_table

# simplefix has these in capitals only, from which the usual spelling cannot be recovered.
_OUR_TAGS = """
1 Account 6 AvgPx 7 BeginSeqNo 8 BeginString 9 BodyLength 10 CheckSum 11 ClOrdID 14 CumQty
16 EndSeqNo 17 ExecID 18 ExecInst 19 ExecRefID 20 ExecTransType 21 HandlInst 22 SecurityIDSource
29 LastCapacity 30 LastMkt 31 LastPx 32 LastQty 34 MsgSeqNum 35 MsgType 36 NewSeqNo 37 OrderID
38 OrderQty 39 OrdStatus 40 OrdType 41 OrigClOrdID 42 OrigTime 43 PossDupFlag 45 RefSeqNum
47 Rule80A 48 SecurityID 49 SenderCompID 50 SenderSubID 56 TargetCompID 57 TargetSubID
59 TimeInForce 60 TransactTime 62 ValidUntilTime 63 SettlType 64 SettlDate 65 SymbolSfx 75 TradeDate
76 ExecBroker 77 OpenClose 84 CxlQty 90 SecureDataLen 91 SecureData 93 SignatureLength
95 RawDataLength 96 RawData 97 PossResend 98 EncryptMethod 99 StopPx 100 ExDestination
102 CxlRejReason 103 OrdRejReason 107 SecurityDesc 108 HeartBtInt 109 ClientID 110 MinQty
111 MaxFloor 112 TestReqID 114 LocateReqd 115 OnBehalfOfCompID 116 OnBehalfOfSubID 117 QuoteID
122 OrigSendingTime 123 GapFillFlag 126 ExpireTime 128 DeliverToCompID 129 DeliverToSubID
131 QuoteReqID 132 BidPx 133 OfferPx 134 BidSize 135 OfferSize 141 ResetSeqNumFlag
142 SenderLocationID 143 TargetLocationID 144 OnBehalfOfLocationID 145 DeliverToLocationID
146 NoRelatedSym 150 ExecType 151 LeavesQty 152 CashOrderQty 167 SecurityType 198 SecondaryOrderID
200 MaturityMonthYear 201 PutOrCall 202 StrikePrice 204 CustomerOrFirm 205 MaturityDay
207 SecurityExchange 210 MaxShow 211 PegDifference 212 XmlDataLen 213 XmlData 262 MDReqID
263 SubscriptionRequestType 264 MarketDepth 265 MDUpdateType 266 AggregatedBook 267 NoMDEntryTypes
268 NoMDEntries 269 MDEntryType 270 MDEntryPx 271 MDEntrySize 272 MDEntryDate 273 MDEntryTime
277 TradeCondition 278 MDEntryID 279 MDUpdateAction 281 MDReqRejReason 285 DeleteReason
290 MDEntryPositionNo 295 NoQuoteEntries 296 NoQuoteSets 297 QuoteStatus 298 QuoteCancelType
299 QuoteEntryID 300 QuoteRejectReason 301 QuoteResponseLevel 302 QuoteSetID 304 TotNoQuoteEntries
310 UnderlyingSecurityType 311 UnderlyingSymbol 313 UnderlyingMaturityMonthYear
314 UnderlyingMaturityDay 315 UnderlyingPutOrCall 316 UnderlyingStrikePrice 320 SecurityReqID
321 SecurityRequestType 322 SecurityResponseID 323 SecurityResponseType 324 SecurityStatusReqID
325 UnsolicitedIndicator 326 SecurityTradingStatus 327 HaltReasonChar 332 HighPx 333 LowPx
335 TradSesReqID 336 TradingSessionID 340 TradSesStatus 341 TradSesStartTime 342 TradSesOpenTime
344 TradSesCloseTime 345 TradSesEndTime 346 NumberOfOrders 347 MessageEncoding 354 EncodedTextLen
355 EncodedText 368 QuoteEntryRejectReason 369 LastMsgSeqNumProcessed 371 RefTagID 372 RefMsgType
373 SessionRejectReason 378 ExecRestatementReason 379 BusinessRejectRefID 380 BusinessRejectReason
383 MaxMessageSize 386 NoTradingSessions 393 TotNoRelatedSym 423 PriceType 432 ExpireDate
434 CxlRejResponseTo 447 PartyIDSource 448 PartyID 452 PartyRole 453 NoPartyIDs 461 CFICode
526 SecondaryClOrdID 527 SecondaryExecID 528 OrderCapacity 529 OrderRestrictions
530 MassCancelRequestType 531 MassCancelResponse 532 MassCancelRejectReason 533 TotalAffectedOrders
541 MaturityDate 553 Username 554 Password 559 SecurityListRequestType 560 SecurityRequestResult
567 TradSesStatusRejReason 584 MassStatusReqID 585 MassStatusReqType 779 LastUpdateTime
789 NextExpectedMsgSeqNum 790 OrdStatusReqID 797 CopyMsgIndicator 851 LastLiquidityInd
880 TrdMatchID 893 LastFragment 911 TotNumReports 912 LastRptRequested 925 NewPassword
1094 PegPriceType 1128 ApplVerID 1137 DefaultApplVerID 1138 DisplayQty 1174 SecurityTradingEvent
1369 MassActionReportID 1401 EncryptedPasswordLen 1402 EncryptedPassword
1403 EncryptedNewPasswordLen 1404 EncryptedNewPassword 1409 SessionStatus 1461 NoTargetPartyIDs
1462 TargetPartyID 1463 TargetPartyIDSource 1464 TargetPartyRole
"""

_APPLICATION_VERSIONS = "4 FIX 4.2; 5 FIX 4.3; 6 FIX 4.4; 7 FIX 5.0; 8 FIX 5.0 SP1; 9 FIX 5.0 SP2"
_MASS_SCOPES = "1 one security; 2 one underlying; 7 all orders"
_QUOTE_REJECTS = (
    "1 unknown symbol; 2 exchange closed; 3 exceeds limit; 4 too late; 5 unknown quote; "
    "6 duplicate quote; 7 invalid spread; 8 invalid price; 9 not authorised; 99 other"
)
_OUR_VALUES = {
    18: "f intermarket sweep",
    77: "C close",
    102: "6 duplicate ClOrdID; 99 other",
    103: "11 unsupported order characteristic; 13 incorrect quantity; 99 other",
    150: "G trade correct; H trade cancel; I order status",
    201: "0 put; 1 call",
    204: "0 customer; 1 firm",
    263: "0 snapshot; 1 subscribe; 2 unsubscribe",
    265: "0 full refresh; 1 incremental refresh",
    269: "0 bid; 1 offer; 2 trade; 4 opening price; 5 closing price; 7 high; 8 low; J empty book",
    279: "0 new; 1 change; 2 delete",
    281: "0 unknown symbol; 1 duplicate MDReqID; 2 insufficient bandwidth; 3 not permitted; "
    "4 unsupported SubscriptionRequestType; 5 unsupported MarketDepth; 6 unsupported MDUpdateType; "
    "7 unsupported AggregatedBook; 8 unsupported MDEntryType",
    285: "0 cancellation; 1 error",
    298: "1 for symbols; 2 for security types; 3 for an underlying; 4 all quotes",
    300: _QUOTE_REJECTS,
    301: "0 no acknowledgement; 1 errors only; 2 every quote",
    315: "0 put; 1 call",
    326: "1 opening delay; 2 halt; 3 resume; 17 ready to trade; 18 not available; 20 unknown; "
    "21 pre-open",
    340: "0 unknown; 1 halted; 2 open; 3 closed; 4 pre-open; 5 pre-close; 6 request rejected",
    368: _QUOTE_REJECTS,
    378: "0 corporate action; 1 renewal; 2 verbal change; 3 repricing; 4 broker option; "
    "5 partial decline; 6 cancel on halt; 7 cancel on system failure; 8 market option; 99 other",
    380: "0 other; 1 unknown id; 2 unknown security; 3 unsupported message type; "
    "4 application not available; 5 conditionally required field missing; 6 not authorised",
    528: "A agency; G proprietary; I individual; P principal; R riskless principal; "
    "W agent for another member",
    530: _MASS_SCOPES,
    531: f"0 rejected; {_MASS_SCOPES}",
    532: "0 not supported; 1 unknown security; 2 unknown underlying; 99 other",
    559: "0 by symbol; 1 by security type; 4 all securities",
    560: "0 valid; 1 invalid or unsupported; 2 none found",
    567: "1 unknown TradingSessionID; 99 other",
    585: _MASS_SCOPES,
    851: "1 added liquidity; 2 removed liquidity; 3 routed out; 4 auction",
    1128: _APPLICATION_VERSIONS,
    1137: _APPLICATION_VERSIONS,
    1409: "0 active; 4 logout complete; 5 invalid username or password",
}


def _constants(prefix: str) -> dict[str, str]:
    """By value, the rest of the name of each constant that begins with `prefix`."""
    return {
        value.decode(): name.removeprefix(f"{prefix}_")
        for name, value in vars(constants).items()
        if name.startswith(f"{prefix}_")
    }


def in_words(constant: str) -> str:
    return constant.replace("_", " ").lower()


def _run_together(constant: str) -> str:
    return constant.title().replace("_", "")


def _values() -> dict[int, dict[str, str]]:
    values = {
        int(tag): {code: in_words(each) for code, each in _constants(name).items()}
        for tag, name in _constants("TAG").items()
    }
    values[35] = values[372] = {
        code: _run_together(name) for code, name in _constants("MSGTYPE").items()
    }
    for tag, text in _OUR_VALUES.items():
        values[tag] = values.get(tag, {}) | code_table(text)
    return values


_WORDS = _OUR_TAGS.split()
TAG_NAMES = {int(tag): _run_together(name) for tag, name in _constants("TAG").items()} | {
    int(tag): name for tag, name in zip(_WORDS[::2], _WORDS[1::2], strict=True)
}
VALUE_NAMES = _values()
